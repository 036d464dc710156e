import type { Refusal } from '../protocol/messages';
import type { Fleet, Member } from './fleet';

/** Edges by name. One with several workers refuses if any does, and accepts if all do. */
export interface Votes {
  readonly accepted: readonly string[];
  readonly refused: readonly (Refusal & { readonly edge: string })[];
  /** They did not answer in time, and will catch up by themselves. */
  readonly silent: readonly string[];
}

/** Of processes: an edge counts once for each of its workers. */
export type Progress = (done: number, total: number) => void;

/** One offer, and the answers to it. */
export class Round {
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
        .map(({ beat }) => beat.from),
    );
  }

  get answered(): number {
    return this.answers.size;
  }

  get pending(): number {
    return this.awaited.size;
  }

  /** Starts waiting for a process that was not there when the offer went out. Gives false if it has voted. */
  invite(id: string): boolean {
    if (!this.answers.has(id)) this.awaited.add(id);
    return this.awaited.has(id);
  }

  excuse(id: string): void {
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
      const edge = this.fleet.member(id)?.beat.name ?? id;
      if (refusal)
        refused.set(edge, { edge, kind: refusal.kind, reason: refusal.reason, release: refusal.release });
    }
    const others = this.fleet.all().filter(({ beat }) => !refused.has(beat.name));
    const [accepted, silent] = splitEdges(others, ({ beat }) => this.hasAccepted(beat.from));
    return { accepted, refused: [...refused.keys()].sort().map((edge) => refused.get(edge)!), silent };
  }
}

/** The names of the edges whose workers all pass, and of the rest. */
export function splitEdges(
  members: readonly Member[],
  passes: (member: Member) => boolean,
): [string[], string[]] {
  const failing = new Set(members.filter((member) => !passes(member)).map(({ beat }) => beat.name));
  const names = [...new Set(members.map(({ beat }) => beat.name))].sort();
  return [names.filter((name) => !failing.has(name)), names.filter((name) => failing.has(name))];
}
