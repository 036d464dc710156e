import { CLOSERS, OPENERS, type Piece, isToken } from './pieces';

const NO_SPACE_AFTER = new Set(['(', '[', '.', '*.', '#', '##']);
const NO_SPACE_BEFORE = new Set([')', ']', ',']);
const STEPS = new Set(['.', '*.', '[']);
const TAKE_PARENTHESES = new Set(['if', 'foreach', '#', '##']);

/** Whether a space separates two pieces of code on one line. */
export function hasSpace(left: Piece, right: Piece): boolean {
  if (NO_SPACE_BEFORE.has(right.symbol) || left.symbol === '(' || left.symbol === '[') return false;
  if (!isToken(left) || !isToken(right)) return true;
  if (right.symbol === ';' || (left.symbol === '{' && right.symbol === '}')) return false;
  if (!right.isContinuation) return true;

  if (NO_SPACE_AFTER.has(left.symbol) || STEPS.has(right.symbol)) return false;
  if (right.role === 'safe-step' || right.role === 'type-bracket') return false;
  if (left.role === 'type-bracket') return left.symbol === '>';
  if (left.role === 'negation') return right.role === 'negation';
  if (left.symbol === '..' || right.symbol === '..') return [left.role, right.role].includes('wide-range');
  if (right.symbol === ':') return right.role === 'second-arm' && left.symbol !== '?';
  return !(right.symbol === '(' && left.kind === 'name');
}

/** What the line breaks before a piece depend on, besides its neighbour. */
export interface Surroundings {
  /** How many the author wrote. */
  readonly written: number;
  /** Whether the innermost open bracket is the last code on its line. */
  readonly isInBrokenList: boolean;
  readonly isLeftFirstOnLine: boolean;
}

/** How many line breaks separate two pieces of code. The author's are kept unless a rule here says otherwise. */
export function lineBreaks(
  left: Piece,
  right: Piece,
  { written, isInBrokenList, isLeftFirstOnLine }: Surroundings,
): number {
  if (right.kind === 'end') return 1;
  if (isToken(left) && isToken(right) && belongTogether(left, right)) return 0;
  // After a block of one line, an `else` may begin the next, so that a chain of them can stay short.
  if (left.symbol === '}' && right.symbol === 'else') return isLeftFirstOnLine ? 0 : Math.min(written, 1);
  if (left.symbol === '{' && left.isLongBlock && right.kind !== 'comment') return 1;
  if (right.symbol === '}' && right.isLongBlock) return 1;
  if ((right.symbol === ')' || right.symbol === ']') && isToken(left)) return isInBrokenList ? 1 : 0;
  if (OPENERS.has(left.symbol) || CLOSERS.has(right.symbol)) return Math.min(written, 1);
  const isNextStatement = isToken(right) && !right.isContinuation && right.symbol !== '}';
  if (left.symbol === '}' && isLeftFirstOnLine && isNextStatement && written === 0) return 1;
  return Math.min(written, 2);
}

function belongTogether(left: Piece, right: Piece): boolean {
  if (left.symbol === 'else' || right.symbol === ';') return true;
  if (right.role === 'takes-block') return true;
  if (right.symbol === '{') return left.symbol === ')';
  if (right.symbol !== '(') return OPENERS.has(left.symbol) && CLOSERS.has(right.symbol);
  return right.isContinuation && (left.kind === 'name' || TAKE_PARENTHESES.has(left.symbol));
}
