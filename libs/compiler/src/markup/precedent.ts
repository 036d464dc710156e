import { type Places, areSame } from './places';
import type { Replay, Site, StringValue } from './strings';

export interface Outcome {
  readonly places: Places;
  readonly result: StringValue;
}

interface Use {
  readonly input: number;
  readonly from: Places;
  readonly to: Places;
  readonly site: Site;
}

/**
 * How one call of a template went. Only its inputs, the arguments and the block, differ between calls
 * that start at one place. So another goes the same way if each input leaves the page where it did here,
 * which is far quicker to check than to follow the callee and all that it calls.
 */
export class Precedent {
  outcome!: Outcome;
  private readonly uses: Use[] = [];

  /** An input that notes where it is printed. A block may change variables, so each of its runs counts. */
  watch(input: number, print: Replay, isBlock: boolean): Replay {
    return (from, site) => {
      const to = print(from, site);
      const isKnown = !isBlock && this.uses.some((use) => use.input === input && areSame(use.from, from));
      if (!isKnown) this.uses.push({ input, from, to, site });
      return to;
    };
  }

  holdsFor(inputs: readonly Replay[]): boolean {
    return this.uses.every(({ input, from, to, site }) => areSame(inputs[input]!(from, site), to));
  }
}
