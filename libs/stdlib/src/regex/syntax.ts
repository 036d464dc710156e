import type { CaseFold } from '../text/case';

/** Says whether a code point belongs. */
export type CharSet = (codePoint: number) => boolean;

/** Says whether a position is of some kind, such as the start of a line. */
export type Anchor = (text: string, position: number) => boolean;

export type RegexNode =
  | { readonly kind: 'char'; readonly set: CharSet }
  | { readonly kind: 'anchor'; readonly test: Anchor }
  | { readonly kind: 'previousEnd' }
  | { readonly kind: 'reference'; readonly group: number; readonly fold: CaseFold }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'group'; readonly group: number; readonly body: RegexNode }
  | { readonly kind: 'atomic'; readonly body: RegexNode }
  | { readonly kind: 'ahead' | 'behind'; readonly negated: boolean; readonly body: RegexNode }
  | Repeat;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: RegexNode;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface RegexSyntax {
  readonly root: RegexNode;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

/** The fewest and the most UTF-16 units that a node can match. */
export function lengthRange(node: RegexNode): [min: number, max: number] {
  switch (node.kind) {
    case 'char':
      return [1, 2];
    case 'reference':
      return [0, Infinity];
    case 'group':
    case 'atomic':
      return lengthRange(node.body);
    case 'sequence':
      return node.items.map(lengthRange).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case 'choice':
      return node.items.map(lengthRange).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case 'repeat': {
      const [min, max] = lengthRange(node.body);
      return [min * node.min, max === 0 || node.max === 0 ? 0 : max * node.max];
    }
    default:
      return [0, 0];
  }
}
