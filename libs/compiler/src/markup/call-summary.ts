import { type Contexts, areSame } from './contexts';
import type { Replay, TemplateSpan, StringValue } from './strings';

export interface Outcome {
  readonly contexts: Contexts;
  readonly result: StringValue;
}

interface Use {
  readonly input: number;
  readonly from: Contexts;
  readonly to: Contexts;
  readonly span: TemplateSpan;
}

/**
 * The cached analysis of one call of a template. Calls that start in the same HTML context differ only in
 * their inputs: the arguments and the block. So a later call has the same outcome if each input leads to
 * the same contexts as it did here. A layout that a thousand pages call is thus analysed once, and after
 * that only each page's title and block are checked.
 */
export class CallSummary {
  outcome!: Outcome;
  private readonly uses: Use[] = [];

  /**
   * Wraps an input to record the contexts before and after it is printed. Every run of a block is recorded,
   * because a block may change variables.
   */
  watch(input: number, print: Replay, isBlock: boolean): Replay {
    return (from, span) => {
      const to = print(from, span);
      const isKnown = !isBlock && this.uses.some((use) => use.input === input && areSame(use.from, from));
      if (!isKnown) this.uses.push({ input, from, to, span });
      return to;
    };
  }

  holdsFor(inputs: readonly Replay[]): boolean {
    return this.uses.every(({ input, from, to, span }) => areSame(inputs[input]!(from, span), to));
  }
}
