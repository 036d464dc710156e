import { memoize } from '../support/memoize';
import { badPattern } from '../support/messages';
import type { CaseFold } from '../text/case';
import { parseRegex } from './parse';
import { type Anchor, type CharSet, type RegexNode, type Repeat, lengthRange } from './syntax';

/** An instruction at which matching may go more than one way. `fork` is its number in `Visits`. */
interface Fork {
  readonly fork: number;
}

export type Instruction =
  | { readonly op: 'char'; readonly set: CharSet }
  /** Takes as many of `set` as it can, up to `max`, and gives them back one by one. */
  | ({ readonly op: 'run'; readonly set: CharSet; readonly max: number } & Fork)
  /** Tries the next instruction, and `other` if that fails; the other way round if `lazy`. */
  | ({ readonly op: 'split'; other: number; readonly lazy: boolean } & Fork)
  | { readonly op: 'jump'; target: number }
  /** Notes the position in a register. */
  | { readonly op: 'mark'; readonly register: number }
  /** Leaves a loop whose pass, begun at the position in `register`, matched nothing. */
  | { readonly op: 'exitIfEmpty'; readonly register: number; target: number }
  | { readonly op: 'capture'; readonly register: number; readonly group: number }
  | { readonly op: 'reference'; readonly group: number; readonly fold: CaseFold }
  | { readonly op: 'anchor'; readonly test: Anchor }
  | { readonly op: 'previousEnd' }
  | Inner
  | { readonly op: 'accept' };

/** Matches the instructions that follow, up to their `accept`, on their own; then goes on at `next`. */
export interface Inner {
  readonly op: 'inner';
  readonly kind: 'atomic' | 'ahead' | 'behind';
  readonly negated: boolean;
  readonly lengths: readonly [min: number, max: number];
  next: number;
}

export interface Regex {
  readonly code: readonly Instruction[];
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  /** The first are the start and end of each group. */
  readonly registerCount: number;
  /**
   * The number of forks. It is 0, which turns `Visits` off, if the outcome at a fork depends on the path to
   * it, as with back-references.
   */
  readonly forkCount: number;
}

/** Counted repetitions are written out, and so can make a short pattern large. */
const MAX_SIZE = 50_000;

export const compileRegex = memoize(
  (pattern) => new Compiler(pattern).compile(),
  (regex) => regex.code.length,
);

class Compiler {
  private readonly code: Instruction[] = [];
  private size = 0;
  private registerCount = 0;
  private forkCount = 0;
  private dependsOnPath = false;

  constructor(private readonly pattern: string) {}

  compile(): Regex {
    const { root, groupCount, groupNames } = parseRegex(this.pattern);
    this.registerCount = 2 * (groupCount + 1);
    this.node(root);
    this.emit({ op: 'accept' });
    const code = this.code.map((each) =>
      each.op === 'reference' && each.group > groupCount
        ? ({ op: 'anchor', test: () => false } as const)
        : each,
    );
    const forkCount = this.dependsOnPath ? 0 : this.forkCount;
    return { code, groupCount, groupNames, registerCount: this.registerCount, forkCount };
  }

  private emit<T extends Instruction>(instruction: T): T {
    this.code.push(instruction);
    return instruction;
  }

  private node(node: RegexNode): void {
    if (++this.size > MAX_SIZE) throw badPattern('regular expression', this.pattern, 'it repeats too much');
    switch (node.kind) {
      case 'char':
        return void this.emit({ op: 'char', set: node.set });
      case 'anchor':
        return void this.emit({ op: 'anchor', test: node.test });
      case 'previousEnd':
        this.dependsOnPath = true;
        return void this.emit({ op: 'previousEnd' });
      case 'reference':
        this.dependsOnPath = true;
        return void this.emit({ op: 'reference', group: node.group, fold: node.fold });
      case 'sequence':
        return node.items.forEach((item) => this.node(item));
      case 'choice':
        return this.choice(node.items);
      case 'group':
        return this.group(node.group, node.body);
      case 'repeat':
        return this.repeat(node);
      case 'atomic':
        return this.inner(node.kind, false, node.body);
      case 'ahead':
      case 'behind':
        return this.inner(node.kind, node.negated, node.body);
    }
  }

  private choice(items: readonly RegexNode[]): void {
    const exits = items.slice(0, -1).map((item) => {
      const split = this.split(false);
      this.node(item);
      const exit = this.emit({ op: 'jump', target: 0 });
      split.other = this.code.length;
      return exit;
    });
    this.node(items.at(-1)!);
    for (const exit of exits) exit.target = this.code.length;
  }

  private group(group: number, body: RegexNode): void {
    const { register } = this.emit({ op: 'mark', register: this.registerCount++ });
    this.node(body);
    this.emit({ op: 'capture', register, group });
  }

  private inner(kind: Inner['kind'], negated: boolean, body: RegexNode): void {
    const lengths = kind === 'behind' ? lengthRange(body) : ([0, 0] as const);
    const inner = this.emit<Inner>({ op: 'inner', kind, negated, lengths, next: 0 });
    this.node(body);
    this.emit({ op: 'accept' });
    inner.next = this.code.length;
  }

  private repeat({ body, min, max, lazy }: Repeat): void {
    for (let pass = 0; pass < min; pass++) this.node(body);
    if (max === min) return;
    if (body.kind === 'char' && !lazy)
      this.emit({ op: 'run', set: body.set, max: max - min, fork: this.forkCount++ });
    else if (max === Infinity) this.loop(body, lazy);
    else this.optional(body, max - min, lazy);
  }

  private loop(body: RegexNode, lazy: boolean): void {
    const start = this.code.length;
    const split = this.split(lazy);
    const { register } = this.emit({ op: 'mark', register: this.registerCount++ });
    this.node(body);
    const exit = this.emit({ op: 'exitIfEmpty', register, target: 0 });
    this.emit({ op: 'jump', target: start });
    split.other = exit.target = this.code.length;
  }

  private optional(body: RegexNode, count: number, lazy: boolean): void {
    const splits = [];
    for (let pass = 0; pass < count; pass++) {
      splits.push(this.split(lazy));
      this.node(body);
    }
    for (const split of splits) split.other = this.code.length;
  }

  private split(lazy: boolean): { other: number } {
    return this.emit({ op: 'split', other: 0, lazy, fork: this.forkCount++ });
  }
}
