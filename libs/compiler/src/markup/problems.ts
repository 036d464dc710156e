import type { TemplateSpan } from './strings';

const ERRORS = ['unsafe-data', 'unbalanced-markup'];

export interface MarkupProblem {
  readonly code: 'unsafe-data' | 'unsafe-place' | 'escaped-markup' | 'unbalanced-markup';
  /** The role that unsafe data would play, the literal that would be escaped, or the regions in which paths end. */
  readonly details: readonly string[];
  /** The calls that lead from the page's own source to the problem, and then the problem's own span. */
  readonly callStack: readonly TemplateSpan[];
}

interface Mark {
  readonly seen: number;
  readonly reported: number;
}

/** The problems of one page, without those that repeat an earlier one or follow from it. */
export class MarkupProblems {
  readonly reported: MarkupProblem[] = [];
  /** Counts every problem, including those that are not reported. */
  private seen = 0;

  add(problem: MarkupProblem): void {
    const { code, callStack } = problem;
    this.seen++;
    // A warning must not hide an error.
    const earlier = this.reported.filter((known) => known.code === code || ERRORS.includes(known.code));
    const isKnown = earlier.some((known) => known.callStack[0]!.at[0] === callStack[0]!.at[0]);
    const isConsequence = code === 'unbalanced-markup' && earlier.length > 0;
    if (!isKnown && !isConsequence) this.reported.push(problem);
  }

  mark(): Mark {
    return { seen: this.seen, reported: this.reported.length };
  }

  anySince(mark: Mark): boolean {
    return this.seen !== mark.seen;
  }

  rewind(mark: Mark): void {
    this.seen = mark.seen;
    this.reported.length = mark.reported;
  }
}
