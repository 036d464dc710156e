import type { Render } from '../render';
import type { Computation, FormatKind } from './plan';

/** Stands for a value that is not known yet. */
export const UNKNOWN = Symbol('unknown');

/** The variables of one call of a template. One that is missing is unknown. */
export type Variables = Map<string, unknown>;

const FORMAT_KINDS: readonly FormatKind[] = ['nullText', 'number', 'date'];

/**
 * Evaluates computations ahead of a render. It has a render of its own, so that nothing it does can spend the
 * page's limits or fail the page.
 */
export class Evaluator {
  /** The formats that the template will have changed by the present step. */
  readonly changedFormats = new Set<FormatKind>();
  readonly scratch: Render;

  constructor(page: Render) {
    this.scratch = page.program.start(page.host);
    // A slow look-ahead is ended by its own limit, and is no reason to treat the page as slow.
    this.scratch.noteSlow = () => undefined;
    for (const kind of FORMAT_KINDS) {
      const get = (): unknown => {
        if (this.changedFormats.has(kind)) throw UNKNOWN;
        return page.formats[kind];
      };
      Object.defineProperty(this.scratch.formats, kind, { get });
    }
  }

  /** Gives the value or `UNKNOWN`, and throws where the template would. */
  evaluate({ reads, evaluate }: Computation, variables: Variables): unknown {
    const values = reads.map((name) => read(variables, name));
    if (values.includes(UNKNOWN)) return UNKNOWN;
    try {
      return evaluate(this.scratch, this.scratch.budget, ...values);
    } catch (thrown) {
      if (thrown === UNKNOWN) return UNKNOWN;
      throw thrown;
    }
  }
}

export function read(variables: Variables, name: string): unknown {
  return variables.has(name) ? variables.get(name) : UNKNOWN;
}
