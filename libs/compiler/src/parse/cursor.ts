import type { DiagnosticCode } from '../diagnostics/catalogue';
import type { Reporter } from '../diagnostics/diagnostic';
import { foreignWordHint } from '../diagnostics/foreign-words';
import type { Span } from '../diagnostics/source-text';
import type { Token } from '../scan/token';
import type { Name } from './syntax';

/** Thrown, once the error is reported, to give up on the present statement. */
export class SyntaxFailure {}

/** Thrown to give up on the whole file. */
export class AbandonFile {}

/**
 * Every later phase, and V8's own parser, recurses over the tree, so its height is bounded here.
 * A chain such as `a + b + c` or `else if` deepens the tree too, at a lower cost per link.
 */
const MAX_DEPTH = 600;
const NESTING_COST = 6;
const CHAIN_COST = 2;

/** The tokens of `for (const [key, value]` before the parser gives up. */
const LONGEST_LOOP_HEAD = 8;

/** The parser's place in the tokens. */
export class Cursor {
  /** The names after `call`. */
  readonly calls = new Set<string>();
  index = 0;
  depth = 0;

  /**
   * @param isTolerant supplies the names, values and closing symbols that half-written code lacks, without
   * reporting them
   */
  constructor(
    readonly tokens: readonly Token[],
    readonly reporter: Reporter,
    readonly isTolerant = false,
  ) {}

  get current(): Token {
    return this.peek(0);
  }

  get previous(): Token {
    return this.peek(-1);
  }

  peek(ahead: number): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))]!;
  }

  advance(): Token {
    const token = this.current;
    if (token.kind !== 'end') this.index++;
    return token;
  }

  /** Whether a token is this symbol or keyword. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'symbol' || token.kind === 'keyword');
  }

  accept(text: string): boolean {
    const found = this.is(text);
    if (found) this.index++;
    return found;
  }

  expect(text: string, purpose = ''): void {
    if (!this.accept(text) && !this.isTolerant) this.unexpected(`\`${text}\`${purpose && ` ${purpose}`}`);
  }

  /** The place of something that is missing here. */
  get gap(): Span {
    const { end } = this.previous;
    return { start: end, end };
  }

  name(role: string): Name {
    const { kind, text } = this.current;
    if (kind !== 'name' && this.isTolerant) return { text: '', ...this.gap };
    if (kind === 'keyword') this.fail(`\`${text}\` is a keyword, so it cannot be ${role}.`);
    if (kind !== 'name') this.unexpected(role);
    const { start, end } = this.advance();
    return { text, start, end };
  }

  dottedName(role: string): Name {
    const first = this.name(role);
    let { text } = first;
    while (this.accept('.')) text += `.${this.name(role).text}`;
    return { text, ...this.since(first) };
  }

  since({ start }: Span): Span {
    return { start, end: this.previous.end };
  }

  nested<T>(parse: () => T, cost = NESTING_COST): T {
    const { depth } = this;
    this.deepen(cost);
    try {
      return parse();
    } finally {
      this.depth = depth;
    }
  }

  chained<T>(parse: () => T): T {
    return this.nested(parse, CHAIN_COST);
  }

  /** Counts one more link of a chain, until the enclosing `nested` ends. */
  deepen(cost = CHAIN_COST): void {
    if ((this.depth += cost) <= MAX_DEPTH) return;
    this.reporter.report(
      'too-complex',
      this.current,
      'The code is nested too deeply here. Move part of it to another template.',
    );
    throw new AbandonFile();
  }

  unexpected(wanted: string, advice = this.foreignLoopAdvice()): never {
    return this.fail(`Expected ${wanted}, but found ${describe(this.current)}.${advice && ` ${advice}`}`);
  }

  fail(message: string, span: Span = this.current, code: DiagnosticCode = 'unexpected-token'): never {
    // The scanner has explained an invalid token already.
    if (this.current.kind !== 'invalid') this.reporter.report(code, span, message);
    throw new SyntaxFailure();
  }

  /** `for (x of items)` reads as a call until it fails, so the advice is found by looking back. */
  private foreignLoopAdvice(): string {
    for (let back = 2; back <= LONGEST_LOOP_HEAD; back++) {
      const { kind, text } = this.peek(-back);
      if (kind === 'name' && text === 'for' && this.is('(', 1 - back)) return foreignWordHint(text).trim();
    }
    return '';
  }
}

function describe({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the file';
  if (kind === 'text') return 'text';
  return kind === 'string' ? 'a string' : `\`${text}\``;
}
