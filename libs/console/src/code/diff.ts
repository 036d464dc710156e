import type { Change, Difference, Snapshot } from '@samovar/publishing';
import { applicationFilesOf } from '@samovar/release';
import { structuredPatch } from 'diff';
import { isUtf8 } from 'node:buffer';
import type { Diff, DiffLine, Line } from '../views/code';
import { size } from '../units';
import { highlightedLines, plainLines } from './source';

/** A diff is given little time, because it blocks the thread that serves requests. */
const TIMEOUT_MILLIS = 200;
const MAX_TEXT_BYTES = 512 * 1024;

export function diffOf(change: Change, difference: Difference): Diff {
  const sides = [difference.before, difference.after];
  if (change.kind === 'template' && sides.some(({ templates }) => templates.get(change.name)?.isCompiledOnly))
    return { lines: [], note: 'A release that came as a file has no sources of templates to compare.' };
  const before = bytesOf(change, difference.before);
  const after = bytesOf(change, difference.after);
  const noted = (reason: string): Diff => ({
    lines: [],
    note: `${reason}: ${size(before.length)} before, ${size(after.length)} after.`,
  });
  if (change.kind === 'application' && before.length + after.length === 0)
    return {
      lines: [],
      note: 'A type, a package or the place of a key has changed, which no module of the site shows.',
    };
  if ([before, after].some((bytes) => !isUtf8(bytes) || bytes.includes(0))) return noted('Not text');
  if (Math.max(before.length, after.length) > MAX_TEXT_BYTES) return noted('Too large to compare');

  const [old, now] = [textOf(before), textOf(after)];
  const patch = structuredPatch('', '', old, now, '', '', { context: 3, timeout: TIMEOUT_MILLIS });
  if (!patch) return noted('Too different to compare');
  if (patch.hunks.length === 0) return noted('No line differs');

  const linesOf: (text: string) => Line[] = change.kind === 'template' ? highlightedLines : plainLines;
  const [oldLines, newLines] = [linesOf(old), linesOf(now)];
  const lines: DiffLine[] = [];
  for (const hunk of patch.hunks) {
    if (lines.length > 0) lines.push({ kind: 'gap', before: null, after: null, pieces: [] });
    let { oldStart, newStart } = hunk;
    for (const [sign] of hunk.lines) {
      // This line is the marker "\ No newline at end of file".
      if (sign === '\\') continue;
      const before = sign === '+' ? null : oldStart++;
      const after = sign === '-' ? null : newStart++;
      const kind = before === null ? 'added' : after === null ? 'removed' : 'same';
      const line = after === null ? oldLines[before! - 1] : newLines[after - 1];
      lines.push({ kind, before, after, pieces: line?.pieces ?? [] });
    }
  }
  return { lines, note: null };
}

/** Returns the changed file's bytes in one snapshot, or none if the file is absent there. */
function bytesOf({ kind, name }: Change, { templates, assets, files, applications }: Snapshot): Uint8Array {
  if (kind === 'application') return Buffer.from(applicationFilesOf(applications).get(name) ?? '');
  if (kind === 'template') return Buffer.from(templates.get(name)?.text ?? '');
  return (kind === 'asset' ? assets : files).get(name)?.bytes ?? new Uint8Array();
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
}
