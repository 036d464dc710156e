import type { Settings } from '@samovar/config';
import type { Forward } from '@samovar/runtime';
import type { Message, Refusal, Tally } from '../protocol/messages';
import { type SideTally, sumSides, sumTallies } from '../protocol/tallies';
import { Telemetry } from './telemetry';

/** Heartbeats are not signed, so this limit keeps forged ones from filling staging's memory. */
const MAX_PROCESSES = 20_000;
const WORST_FIRST = ['silent', 'refusing', 'behind', 'healthy'] as const;

export type Health = (typeof WORST_FIRST)[number];

/**
 * The status of one edge. With several workers, it has the sums of their counts and the state of the least
 * healthy.
 */
export interface EdgeStatus extends Tally {
  /** The edge's name. */
  readonly id: string;
  readonly workers: number;
  /** The activation that the edge serves. Before its first release the number is 0 and the ids are null. */
  readonly sequence: number;
  readonly release: string | null;
  readonly canary: string | null;
  /** The code that runs each of those, such as `release:1f3a9c0b7d2e`. A 0.1.0 edge does not say. */
  readonly applications?: string;
  readonly canaryApplications?: string;
  readonly hasEmbeddedDatabase?: boolean;
  /**
   * A `behind` edge is catching up, a `refusing` one rejects the committed state, and a `silent` one has
   * missed its heartbeats.
   */
  readonly health: Health;
  /** How long the edge has been without the latest activation, or 0 if it has it. */
  readonly lagMillis: number;
  /** The time of the last heartbeat, by staging's clock. */
  readonly lastSeen: number;
  /** The edge's latest refusal since it last switched, even if that publish was then aborted. */
  readonly refusal: Refusal | null;
  /** The counts for one second. They are null while the edge is silent, and until its second heartbeat. */
  readonly rates: Tally | null;
}

/** One edge, or one worker of an edge. */
export interface EdgeProcess {
  readonly heartbeat: Message<'heartbeat'>;
  readonly heardAt: number;
  readonly behindSince: number | null;
  readonly rates: Tally | null;
  /** The time and the totals from which `rates` will next be measured. */
  readonly baseline: { readonly at: number; readonly total: Tally };
}

/** What staging knows of the edges, from their heartbeats. */
export class Fleet {
  readonly telemetry = new Telemetry();

  private readonly members = new Map<string, EdgeProcess>();
  private sequence = 0;
  private listeningSince = performance.now();

  constructor(private readonly settings: Settings) {}

  /** Returns every edge, sorted by name. */
  edges(): EdgeStatus[] {
    const byName = new Map<string, EdgeProcess[]>();
    for (const member of this.all())
      byName.set(member.heartbeat.name, [...(byName.get(member.heartbeat.name) ?? []), member]);
    return [...byName.keys()].sort().map((name) => this.statusOf(byName.get(name)!));
  }

  /** Counts the requests that the live release and the canary have served since the latest activation. */
  sides(): { readonly onLive: SideTally; readonly onCanary: SideTally } {
    const current = this.all().filter(({ heartbeat }) => heartbeat.sequence === this.sequence);
    return {
      onLive: sumSides(current.map(({ heartbeat }) => heartbeat.onLive)),
      onCanary: sumSides(current.map(({ heartbeat }) => heartbeat.onCanary)),
    };
  }

  /** The forwards in the applications of the edges that are running. A 0.1.0 edge reports none. */
  forwards(): Forward[] {
    const running = this.all().filter((member) => this.isExpected(member));
    return running.flatMap(({ heartbeat }) => heartbeat.forwards ?? []);
  }

  all(): EdgeProcess[] {
    const oldest = performance.now() - this.settings['cluster.forgetAfter'];
    for (const [id, { heardAt }] of this.members) if (heardAt < oldest) this.members.delete(id);
    return [...this.members.values()];
  }

  member(id: string): EdgeProcess | undefined {
    return this.members.get(id);
  }

  /**
   * Whether a publish should wait for this process. Silence while staging itself was disconnected does not
   * count against it.
   */
  isExpected({ heardAt }: EdgeProcess): boolean {
    return performance.now() - Math.max(heardAt, this.listeningSince) <= this.settings['cluster.timeout'];
  }

  recordHeartbeat(heartbeat: Message<'heartbeat'>): void {
    const { from, name, worker, sequence, total } = heartbeat;
    const before = this.members.get(from);
    if (!before) {
      // A new process with the same name and worker number is a restart, so the old entry goes. If the old
      // process is alive after all, its next heartbeat registers it again.
      for (const [id, { heartbeat }] of this.members)
        if (heartbeat.name === name && heartbeat.worker === worker) this.forget(id);
      if (this.members.size >= MAX_PROCESSES) return;
    }

    const now = performance.now();
    const baseline = before?.baseline ?? { at: now, total };
    const isDue = now - baseline.at >= this.settings['cluster.heartbeat'] / 2;
    const rateOf = (count: keyof Tally): number =>
      Math.max(0, (total[count] - baseline.total[count]) * 1000) / (now - baseline.at);
    this.members.set(from, {
      heartbeat: {
        ...heartbeat,
        forwards: heartbeat.forwards ?? before?.heartbeat.forwards,
        proof: null,
        templates: [],
        logs: [],
      },
      heardAt: now,
      behindSince: sequence < this.sequence ? (before?.behindSince ?? now) : null,
      rates: isDue ? { requests: rateOf('requests'), errors: rateOf('errors') } : (before?.rates ?? null),
      baseline: isDue ? { at: now, total } : baseline,
    });
    this.telemetry.add(heartbeat);
  }

  forget(id: string): void {
    this.members.delete(id);
  }

  noteConnection(): void {
    this.listeningSince = performance.now();
  }

  noteActivation(sequence: number): void {
    this.sequence = sequence;
    const now = performance.now();
    for (const [id, member] of this.members) {
      if (member.heartbeat.sequence < sequence)
        this.members.set(id, { ...member, behindSince: member.behindSince ?? now });
    }
  }

  private healthOf({ heartbeat, heardAt, behindSince }: EdgeProcess): Health {
    if (performance.now() - heardAt > this.settings['cluster.timeout']) return 'silent';
    if (heartbeat.isRefusing) return 'refusing';
    return behindSince === null ? 'healthy' : 'behind';
  }

  private statusOf(workers: readonly EdgeProcess[]): EdgeStatus {
    const now = performance.now();
    const rank = (member: EdgeProcess): number => WORST_FIRST.indexOf(this.healthOf(member));
    const worst = workers.reduce((a, b) => (rank(b) < rank(a) ? b : a));
    const { name, sequence, release, canary, applications, canaryApplications, hasEmbeddedDatabase } =
      worst.heartbeat;
    const rates = workers.flatMap((member) =>
      this.healthOf(member) === 'silent' ? [] : (member.rates ?? []),
    );
    return {
      id: name,
      workers: workers.reduce((count, { heartbeat }) => count + (heartbeat.workers ?? 1), 0),
      sequence,
      release,
      canary,
      applications,
      canaryApplications,
      hasEmbeddedDatabase,
      health: this.healthOf(worst),
      lagMillis: Math.round(now - Math.min(...workers.map(({ behindSince }) => behindSince ?? now))),
      lastSeen: Math.round(Date.now() - (now - worst.heardAt)),
      refusal:
        worst.heartbeat.refusal ??
        workers.find(({ heartbeat }) => heartbeat.refusal)?.heartbeat.refusal ??
        null,
      ...sumTallies(workers.map(({ heartbeat }) => heartbeat.total)),
      rates: rates.length > 0 ? sumTallies(rates) : null,
    };
  }
}
