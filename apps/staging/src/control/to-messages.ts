import type { CanarySide, Compilation, FleetStatus, HistoryEntry, Outcome } from '@samovar/publishing';
import type * as message from '@samovar/control';

export function compilationMessage(compilation: Compilation): message.Compilation {
  const { release, diagnostics, changes, after, compiled, millis } = compilation;
  return {
    release: release ?? undefined,
    diagnostics: [...diagnostics],
    changes: [...changes],
    warnings: [...compilation.warnings],
    templates: after.templates.size,
    compiled,
    millis,
  };
}

export function outcomeMessage(outcome: Outcome): message.Outcome {
  return {
    ...outcome,
    release: outcome.release ?? undefined,
    previous: outcome.previous ?? undefined,
    canary: outcome.canary ?? undefined,
    compilation: outcome.compilation ? compilationMessage(outcome.compilation) : undefined,
    changes: [...outcome.changes],
    warnings: [...outcome.warnings],
    edges: outcome.edges.map((answer) => ({ ...answer, reason: answer.reason ?? undefined })),
  };
}

export function releaseMessage(entry: HistoryEntry): message.Release {
  return {
    ...entry,
    id: entry.release,
    time: isoTime(entry.time),
    canary: entry.canary?.percent,
    changes: { ...entry.changes, paths: [...entry.changes.paths] },
  };
}

export function statusMessage({
  cluster,
  connected,
  live,
  candidate,
  canary,
  edges,
  problems,
  redisMemory,
}: FleetStatus): message.Status {
  return {
    cluster,
    connected,
    release: live ?? undefined,
    candidate: candidate ?? undefined,
    canary: canary
      ? { ...canary, onCanary: tallyMessage(canary.onCanary), onLive: tallyMessage(canary.onLive) }
      : undefined,
    problems: [...problems],
    redisMemory: redisMemory ? { ...redisMemory, maxBytes: redisMemory.maxBytes ?? undefined } : undefined,
    hasGuards: true,
    edges: edges.map((edge) => ({
      ...edge,
      release: edge.release ?? undefined,
      canary: edge.canary ?? undefined,
      lastSeen: isoTime(edge.lastSeen),
      refusal: edge.refusal ? { ...edge.refusal, release: edge.refusal.release ?? undefined } : undefined,
    })),
  };
}

function tallyMessage(side: CanarySide): message.Tally {
  return { ...side, medianMillis: side.medianMillis ?? undefined, p95Millis: side.p95Millis ?? undefined };
}

function isoTime(millis: number): string {
  return new Date(millis).toISOString();
}
