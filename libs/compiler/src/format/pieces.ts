import type { Span } from '../diagnostics/source-text';
import { type SyntaxNode, childrenOf } from '../parse/children';
import type { TemplateSyntax } from '../parse/read-syntax';
import type { Template, TypeName } from '../parse/syntax';
import type { Token } from '../scan/token';

/** What tells apart the uses of one symbol, such as the `<` of `List<String>` from that of `a < b`. */
export type Role = 'negation' | 'type-bracket' | 'safe-step' | 'second-arm' | 'wide-range' | 'takes-block';

/** A token, a comment or a tag. The formatter changes only the white space between pieces. */
export interface Piece extends Span {
  readonly kind: Token['kind'] | 'comment' | 'open-tag' | 'close-tag';
  /** The symbol or keyword, and otherwise empty, so that the string `'{'` is not taken for a brace. */
  readonly symbol: string;
  role?: Role;
  /** Whether this token, or the next one if this is a comment or a tag, goes on with a statement. */
  isContinuation: boolean;
  /** On both braces of a block that spans lines and holds no tag. */
  isLongBlock?: boolean;
}

export const OPENERS: ReadonlySet<string> = new Set(['(', '[', '{']);
export const CLOSERS: ReadonlySet<string> = new Set([')', ']', '}']);

const STATEMENTS = new Set(['break', 'continue', 'substitute', 'expression', 'assign', 'if', 'foreach']);
const OPERATIONS = new Set(['binary', 'concat', 'conditional']);

/** These line up with statements, though no statement of the tree begins with them. */
const ALIGNED_WITH_STATEMENTS = new Set(['import', 'template', 'else', '{', '}', ';']);

/** The pieces of a template without errors, in order. The last is the end of the file. */
export function piecesOf({ source, tokens, trivia, tree }: TemplateSyntax): Piece[] {
  const code = tokens.slice(0, -1).map(({ kind, text, start, end }): Piece => ({
    kind,
    symbol: kind === 'symbol' || kind === 'keyword' ? text : '',
    start,
    end,
    isContinuation: kind === 'string' || kind === 'text' || !ALIGNED_WITH_STATEMENTS.has(text),
  }));
  markFromTree(code, tree);
  markQuestions(code);

  let tags = 0;
  const others = trivia.map(({ kind, start, end }): Piece => {
    const which = kind === 'comment' ? kind : tags++ % 2 === 0 ? 'open-tag' : 'close-tag';
    return { kind: which, symbol: '', start, end, isContinuation: false };
  });
  const pieces = [...code, ...others].sort((a, b) => a.start - b.start);
  const { length } = source.text;
  pieces.push({ kind: 'end', symbol: '', start: length, end: length, isContinuation: false });
  for (let i = pieces.length - 2; i >= 0; i--) {
    if (!isToken(pieces[i]!)) pieces[i]!.isContinuation = pieces[i + 1]!.isContinuation;
  }
  markLongBlocks(pieces, (piece) => source.lineAt(piece.start));
  return pieces;
}

export function isToken({ kind }: Piece): boolean {
  return kind !== 'comment' && kind !== 'open-tag' && kind !== 'close-tag';
}

function markFromTree(code: readonly Piece[], { header, statements }: Template): void {
  const indexAt = new Map(code.map(({ start }, index) => [start, index]));
  const within = ({ start, end }: Span): Piece[] => {
    const first = indexAt.get(start)!;
    let after = first;
    while (after < code.length && code[after]!.end <= end) after++;
    return code.slice(first, after);
  };
  const markType = (type: TypeName | null | undefined): void => {
    for (const piece of type ? within(type) : []) {
      if (piece.symbol === '<' || piece.symbol === '>') piece.role = 'type-bracket';
    }
  };
  const visit = (node: SyntaxNode): void => {
    const first = indexAt.get(node.start)!;
    if (STATEMENTS.has(node.kind)) code[first]!.isContinuation = false;
    if (node.kind === 'unary' && node.operator === '-') code[first]!.role = 'negation';
    if ('type' in node) markType(node.type);
    if (node.kind === 'foreach') {
      markType(node.key?.type);
      // `0..n - 1` would read as `(0..n) - 1`.
      if (node.rangeEnd && [node.source, node.rangeEnd].some(({ kind }) => OPERATIONS.has(kind))) {
        code[indexAt.get(node.rangeEnd.start)! - 1]!.role = 'wide-range';
      }
    }
    childrenOf(node).forEach(visit);
  };

  for (const { type, defaultValue } of header!.parameters) {
    markType(type);
    if (defaultValue) visit(defaultValue);
  }
  if (header!.takesBlock) for (const piece of within(header!).slice(-3)) piece.role = 'takes-block';
  statements.forEach(visit);
}

/** A `:` answers the last open `?` within its own brackets. Any other `:` separates the items of a list. */
function markQuestions(code: readonly Piece[]): void {
  const open: string[] = [];
  code.forEach((piece, index) => {
    const { symbol } = piece;
    const next = code[index + 1]?.symbol;
    if (symbol === '?' && (next === '.' || next === '[')) piece.role = 'safe-step';
    else if (symbol === '?' || OPENERS.has(symbol)) open.push(symbol);
    else if (symbol === ':' && open.at(-1) === '?') piece.role = 'second-arm';
    if (piece.role === 'second-arm' || CLOSERS.has(symbol)) open.pop();
  });
}

function markLongBlocks(pieces: readonly Piece[], lineOf: (piece: Piece) => number): void {
  const open: Piece[] = [];
  let lastTag = 0;
  for (const piece of pieces) {
    if (piece.kind === 'open-tag') lastTag = piece.start;
    if (piece.symbol === '{') open.push(piece);
    if (piece.symbol !== '}') continue;
    const brace = open.pop()!;
    brace.isLongBlock = piece.isLongBlock = lastTag < brace.start && lineOf(brace) < lineOf(piece);
  }
}
