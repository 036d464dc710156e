import { CLOSERS, OPENERS, type Piece, isToken } from './pieces';

/** An open bracket, or the template's body. */
interface Level {
  /** A list has items, as a call has arguments. A group holds one expression, or a loop's head. */
  readonly kind: 'block' | 'list' | 'group';
  readonly line: number;
  /** The indentation of the closing bracket. */
  readonly outer: string;
  /** The indentation of the statements or items. */
  inner: string;
  /** The indentation of the last line of text that led into this block's code. A `%>` returns to it. */
  margin?: string;
  /** Whether the bracket is the last code on its line. */
  isBroken: boolean;
}

/**
 * Follows a template as it is written out, and says how to indent each line that begins in code.
 *
 * The white space before a `<%` is part of the page and cannot move, so code takes its indentation from the text
 * around it and not from its depth:
 *
 *     <ul>
 *       <% if (items) {
 *         call list(items)
 *       } %>
 */
export class Indentation {
  private readonly levels: Level[] = [{ kind: 'block', line: -1, outer: '', inner: '', isBroken: true }];
  private line = 0;
  /** What a bracket that opens here is measured from. */
  private anchor = '';
  private lineBegins: 'with code' | 'with a tag' | 'with text' = 'with a tag';
  private lastToken?: Piece;

  constructor(private readonly step: string) {}

  get isInBrokenList(): boolean {
    return this.level.isBroken;
  }

  /** Begins a line with this piece, and gives its indentation. */
  beginLine(piece: Piece): string {
    const { level } = this;
    const followsOpener = OPENERS.has(this.lastToken?.symbol ?? '');
    if (followsOpener && level.kind !== 'block')
      [level.isBroken, level.inner] = [true, level.outer + this.step];
    const isItem = followsOpener || this.lastToken?.symbol === ',' || piece.symbol === ',';
    const goesOn =
      level.kind === 'block'
        ? piece.isContinuation
        : level.kind === 'list' && level.isBroken && !isItem && isToken(piece);

    this.line++;
    this.lineBegins = 'with code';
    if (piece.kind === 'close-tag' && !goesOn) return (this.anchor = level.margin ?? level.inner);
    return (this.anchor = CLOSERS.has(piece.symbol) ? level.outer : level.inner + (goesOn ? this.step : ''));
  }

  /** Takes note of a piece that was written, and of the one before it. */
  pass(piece: Piece, written: string, previous: Piece | undefined): void {
    if (piece.kind === 'text') this.passText(written);
    else if (piece.kind === 'open-tag') this.alignWithText();
    else if (OPENERS.has(piece.symbol)) this.open(piece);
    else if (CLOSERS.has(piece.symbol)) this.close(previous?.kind === 'open-tag');
    if (isToken(piece)) this.lastToken = piece;
  }

  private get level(): Level {
    return this.levels.at(-1)!;
  }

  private passText(text: string): void {
    const lastBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    if (lastBreak < 0) return;
    const lastLine = text.slice(lastBreak + 1);
    const indent = /^[ \t]*/.exec(lastLine)![0];
    this.line++;
    this.lineBegins = indent === lastLine ? 'with a tag' : 'with text';
    this.anchor = indent;
  }

  private alignWithText(): void {
    const { level } = this;
    if (level.kind !== 'block' || level.line === this.line || this.lineBegins === 'with code') return;
    level.margin = this.anchor;
    // Code in the middle of a line is taken to be inside the element that begins the line.
    level.inner = this.anchor + (this.lineBegins === 'with text' ? this.step : '');
  }

  private open({ symbol }: Piece): void {
    const before = this.lastToken!;
    const isList = before.kind === 'name' || before.symbol === '#' || before.symbol === '##';
    const kind = symbol === '{' ? 'block' : symbol === '(' && isList ? 'list' : 'group';
    // The second line of a condition is indented twice, to tell it from the block that follows.
    const isHead = before.symbol === 'if' || before.symbol === 'foreach';
    const inner = this.anchor + this.step.repeat(isHead ? 2 : 1);
    this.levels.push({ kind, line: this.line, outer: this.anchor, inner, isBroken: false });
  }

  private close(followsTag: boolean): void {
    const { outer } = this.levels.pop()!;
    if (followsTag && this.lineBegins === 'with a tag') this.alignWithText();
    else this.anchor = outer;
  }
}

/** A tab if the template's text is mostly indented with tabs, and otherwise two spaces. */
export function indentStepOf(texts: readonly string[]): string {
  const lines = (pattern: RegExp): number =>
    texts.reduce((sum, text) => sum + (text.match(pattern)?.length ?? 0), 0);
  return lines(/\n\t/g) > lines(/\n /g) ? '\t' : '  ';
}
