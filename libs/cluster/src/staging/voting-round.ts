import type { Refusal } from '../protocol/messages';
import type { Fleet, EdgeProcess } from './fleet';

/**
 * The votes on an offer, by edge name. An edge with several workers refuses if any does, and accepts if all
 * do.
 */
export interface Votes {
  readonly accepted: readonly string[];
  readonly refused: readonly (Refusal & { readonly edge: string })[];
  /** The edges that did not answer by the deadline. They catch up by themselves. */
  readonly silent: readonly string[];
}

/** Reports progress as a count of processes, so an edge counts once for each of its workers. */
export type Progress = (done: number, total: number) => void;

/** One offer, and the answers to it. */
export class VotingRound {
  private readonly answers = new Map<string, Refusal | null>();
  private readonly awaited: Set<string>;

  constructor(
    readonly id: string,
    readonly sequence: number,
    /** The offer as it was sent. */
    readonly message: Buffer,
    private readonly fleet: Fleet,
  ) {
    this.awaited = new Set(
      fleet
        .all()
        .filter((member) => fleet.isExpected(member))
        .map(({ heartbeat }) => heartbeat.from),
    );
  }

  get answered(): number {
    return this.answers.size;
  }

  get pending(): number {
    return this.awaited.size;
  }

  /** Whether the outcome still depends on an edge that is alive and is starting the release's applications. */
  get awaitsStart(): boolean {
    if ([...this.answers.values()].some((refusal) => refusal !== null)) return false;
    return [...this.awaited].some((id) => {
      const member = this.fleet.member(id);
      return member?.heartbeat.isStarting === true && this.fleet.isExpected(member);
    });
  }

  /**
   * Starts waiting for a process that joined after the offer went out. Returns false if it has already voted.
   */
  startAwaiting(id: string): boolean {
    if (!this.answers.has(id)) this.awaited.add(id);
    return this.awaited.has(id);
  }

  stopAwaiting(id: string): void {
    this.awaited.delete(id);
  }

  record(id: string, refusal: Refusal | null): void {
    this.awaited.delete(id);
    if (refusal || this.fleet.member(id)) this.answers.set(id, refusal);
  }

  hasAccepted(id: string): boolean {
    return this.answers.get(id) === null;
  }

  votes(): Votes {
    const refused = new Map<string, Refusal & { edge: string }>();
    for (const [id, refusal] of this.answers) {
      const edge = this.fleet.member(id)?.heartbeat.name ?? id;
      if (refusal)
        refused.set(edge, { edge, kind: refusal.kind, reason: refusal.reason, release: refusal.release });
    }
    const others = this.fleet.all().filter(({ heartbeat }) => !refused.has(heartbeat.name));
    const [accepted, silent] = splitEdges(others, ({ heartbeat }) => this.hasAccepted(heartbeat.from));
    return { accepted, refused: [...refused.keys()].sort().map((edge) => refused.get(edge)!), silent };
  }
}

/** Returns the names of the edges whose workers all pass the test, and the names of the rest. */
export function splitEdges(
  members: readonly EdgeProcess[],
  passes: (member: EdgeProcess) => boolean,
): [string[], string[]] {
  const failing = new Set(members.filter((member) => !passes(member)).map(({ heartbeat }) => heartbeat.name));
  const names = [...new Set(members.map(({ heartbeat }) => heartbeat.name))].sort();
  return [names.filter((name) => !failing.has(name)), names.filter((name) => failing.has(name))];
}
