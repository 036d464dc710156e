import type { Settings } from '@samovar/config';
import type { Message, Refusal, Tally } from '../protocol/messages';
import { Telemetry } from './telemetry';

/** Heartbeats are not signed, so what they can make staging remember is bounded. */
const MOST_PROCESSES = 20_000;
const WORST_FIRST = ['silent', 'refusing', 'behind', 'healthy'] as const;

export type Health = (typeof WORST_FIRST)[number];

/** One edge. With several workers, it has the sums of their counts and the state of the worst. */
export interface EdgeStatus extends Tally {
  /** Its name. */
  readonly id: string;
  readonly workers: number;
  /** What it serves; 0 and null before its first release. */
  readonly sequence: number;
  readonly release: string | null;
  readonly canary: string | null;
  /** `behind` is catching up, `refusing` will not, and `silent` has missed its heartbeats. */
  readonly health: Health;
  /** For how long it has been without the latest activation; 0 if it has it. */
  readonly lagMillis: number;
  /** By staging's clock. */
  readonly lastSeen: number;
  /** Its latest refusal since it last switched, even if that publish was then called off. */
  readonly refusal: Refusal | null;
  readonly requestsPerSecond: number;
  readonly errorsPerSecond: number;
}

/** One edge, or one worker of an edge. */
export interface Member {
  readonly beat: Message<'heartbeat'>;
  readonly heardAt: number;
  readonly behindSince: number | null;
  readonly rates: Tally;
  /** What `rates` will next be measured from. */
  readonly mark: { readonly at: number; readonly total: Tally };
}

/** What staging knows of the edges, from their heartbeats. */
export class Fleet {
  readonly telemetry = new Telemetry();

  private readonly members = new Map<string, Member>();
  private sequence = 0;
  private listeningSince = performance.now();

  constructor(private readonly settings: Settings) {}

  /** By name. */
  edges(): EdgeStatus[] {
    const byName = new Map<string, Member[]>();
    for (const member of this.all())
      byName.set(member.beat.name, [...(byName.get(member.beat.name) ?? []), member]);
    return [...byName.keys()].sort().map((name) => this.statusOf(byName.get(name)!));
  }

  /** The requests on each side since the latest activation. */
  sides(): { readonly onLive: Tally; readonly onCanary: Tally } {
    const current = this.all().filter(({ beat }) => beat.sequence === this.sequence);
    return {
      onLive: sum(current.map(({ beat }) => beat.onLive)),
      onCanary: sum(current.map(({ beat }) => beat.onCanary)),
    };
  }

  all(): Member[] {
    const oldest = performance.now() - this.settings['cluster.forgetAfter'];
    for (const [id, { heardAt }] of this.members) if (heardAt < oldest) this.members.delete(id);
    return [...this.members.values()];
  }

  member(id: string): Member | undefined {
    return this.members.get(id);
  }

  /** Whether it is worth waiting for. Time during which staging itself could not hear does not count. */
  isExpected({ heardAt }: Member): boolean {
    return performance.now() - Math.max(heardAt, this.listeningSince) <= this.settings['cluster.timeout'];
  }

  hear(heartbeat: Message<'heartbeat'>): void {
    const { from, name, worker, sequence, total } = heartbeat;
    const before = this.members.get(from);
    if (!before) {
      // A process that takes another's place replaces it. Were that one alive, it would soon be back.
      for (const [id, { beat }] of this.members)
        if (beat.name === name && beat.worker === worker) this.forget(id);
      if (this.members.size >= MOST_PROCESSES) return;
    }

    const now = performance.now();
    const mark = before?.mark ?? { at: now, total };
    const isDue = now - mark.at >= this.settings['cluster.heartbeat'] / 2;
    const rateOf = (count: keyof Tally): number =>
      Math.max(0, (total[count] - mark.total[count]) * 1000) / (now - mark.at);
    this.members.set(from, {
      beat: { ...heartbeat, proof: null, templates: [], logs: [] },
      heardAt: now,
      behindSince: sequence < this.sequence ? (before?.behindSince ?? now) : null,
      rates: isDue ? { requests: rateOf('requests'), errors: rateOf('errors') } : (before?.rates ?? sum([])),
      mark: isDue ? { at: now, total } : mark,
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
      if (member.beat.sequence < sequence)
        this.members.set(id, { ...member, behindSince: member.behindSince ?? now });
    }
  }

  private healthOf({ beat, heardAt, behindSince }: Member): Health {
    if (performance.now() - heardAt > this.settings['cluster.timeout']) return 'silent';
    if (beat.isRefusing) return 'refusing';
    return behindSince === null ? 'healthy' : 'behind';
  }

  private statusOf(workers: readonly Member[]): EdgeStatus {
    const now = performance.now();
    const rank = (member: Member): number => WORST_FIRST.indexOf(this.healthOf(member));
    const worst = workers.reduce((a, b) => (rank(b) < rank(a) ? b : a));
    const { name, sequence, release, canary } = worst.beat;
    const rates = sum(
      workers.filter((member) => this.healthOf(member) !== 'silent').map((member) => member.rates),
    );
    return {
      id: name,
      workers: workers.length,
      sequence,
      release,
      canary,
      health: this.healthOf(worst),
      lagMillis: Math.round(now - Math.min(...workers.map(({ behindSince }) => behindSince ?? now))),
      lastSeen: Math.round(Date.now() - (now - worst.heardAt)),
      refusal: worst.beat.refusal ?? workers.find(({ beat }) => beat.refusal)?.beat.refusal ?? null,
      ...sum(workers.map(({ beat }) => beat.total)),
      requestsPerSecond: rates.requests,
      errorsPerSecond: rates.errors,
    };
  }
}

function sum(tallies: readonly Tally[]): Tally {
  return {
    requests: tallies.reduce((total, { requests }) => total + requests, 0),
    errors: tallies.reduce((total, { errors }) => total + errors, 0),
  };
}
