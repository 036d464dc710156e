import { Context } from '../escaping/context';
import { type DataKind, type EscapeOptions, MORE_DATA } from '../escaping/language';
import { isNumberList, needsMoreThanAsciiEscapes } from '../escaping/script';
import { isPlainPath } from '../escaping/url-parts';
import type { Budget } from '../execution/budget';
import { type Guard, placementOf } from '../html/fragments';
import { NONCHARACTERS } from '../html/xml';
import { CHUNK_LENGTH, nextPosition } from '../values/code-points';
import type { Formats } from '../values/formats';
import { FormattedNumber, Fragment, Joined, Literal, type Text, Token, join, textOf } from '../values/markup';
import { boxDouble } from '../values/numbers';
import { type AsciiEscapes, SCRIPT_ESCAPES, XML_ATTRIBUTE_ESCAPES, XML_ESCAPES } from './ascii-escapes';
import { BlockedValues } from './blocked-values';
import { ByteWriter, encodeLiteral } from './byte-writer';
import { Journal } from './journal';

/** Data whose encoding depends on the text after it, as `C#` does in `/tags/<% s %>/feed`. */
interface WaitingData {
  readonly context: Context;
  readonly text: string;
  readonly kind: DataKind;
  /** What the journal gets. It is null if the journal has it already, as a part of its last entry. */
  original: Text | null;
}

/** Makes a context that no literal is cached for and that has no shortcut, so that every print notices it. */
function mode(name: string): Context {
  return Context.of({ name, escape: () => null }, {});
}

/** Output is being captured, to be escaped when it is printed. */
export const RECORDING = mode('recording');
const WAITING = mode('waiting');

const EXCERPT_BYTES = 60;

/**
 * Prints values. It follows every literal in the response's language, so it knows the context of the next
 * data, whichever template, block or string that data comes from.
 */
export abstract class Printer extends ByteWriter {
  protected journal = new Journal();
  /** Why the page must fail, unless it turns out to be in another language. */
  protected refused: string | null = null;
  protected blocked: BlockedValues | null = null;
  protected recorded: Text = '';
  protected waiting: WaitingData | null = null;

  /** @param options Null if escaping is off. */
  constructor(
    budget: Budget,
    protected readonly formats: Formats,
    protected readonly options: EscapeOptions | null,
    protected context: Context,
  ) {
    super(budget);
  }

  /** Renders markup by itself, with its data escaped as for the text of an element. */
  abstract toHtml(text: Text): string;

  /** Prints any value, under the formats in force. */
  print(value: unknown): void {
    if (typeof value === 'string') return this.data(value);
    if (value instanceof Literal) return this.literal(value);
    const text = this.formats.markup(value);
    if (typeof text === 'string') this.data(text);
    else if (text instanceof Token) this.token(text);
    else this.parts(text, null);
  }

  literal(literal: Literal): void {
    if (literal.from !== this.context) return this.literalInNewContext(literal);
    this.writeLiteral(literal);
    this.context = literal.to!;
  }

  int(value: number): void {
    if (value >= 0 && (value | 0) === value && this.takesDigits()) this.writeDigits(value);
    else this.print(value);
  }

  double(value: number): void {
    // Most doubles on a page have two decimals at most, and those need no general algorithm.
    const hundredths = Math.round(value * 100) | 0;
    if (!(hundredths > 0 && hundredths < 1e9 && hundredths / 100 === value && this.takesDigits())) {
      return this.print(typeof value === 'number' ? boxDouble(value) : value);
    }
    const fraction = hundredths % 100;
    this.writeDigits((hundredths / 100) | 0);
    this.writeByte(0x2e);
    this.writeByte(0x30 + ((fraction / 10) | 0));
    if (fraction % 10 !== 0) this.writeByte(0x30 + (fraction % 10));
  }

  /** Writes the data that waits, if any, now that the text after it is known. */
  protected settle(next: string): void {
    const { waiting } = this;
    if (waiting === null) return;
    this.waiting = null;
    this.context = waiting.context;
    this.escape(waiting.text, waiting.kind, waiting.original, next);
  }

  /**
   * Whether unformatted digits may be written now; if so, the context is moved past them. They mean the same
   * in every language, so the journal need not tell them from a literal.
   */
  private takesDigits(): boolean {
    const { shortcut } = this.context;
    if (shortcut === 'none' || this.formats.number !== null) return false;
    if (shortcut === 'word' || shortcut === 'path' || shortcut === 'digits')
      this.context = this.context.after('0');
    return true;
  }

  private data(text: string): void {
    if (this.context.shortcut !== 'html') return this.dataOutsideHtml(text);
    const start = this.position;
    this.writeHtml(text);
    this.journal.add(start, this.position);
  }

  private dataOutsideHtml(text: string): void {
    if (this.takeShortcut(text)) return;
    if (this.context === RECORDING) return this.record(text);
    if (this.context !== WAITING) return this.escape(text, 'text', text, null);
    if (text === '') return;
    this.settle(MORE_DATA);
    this.data(text);
  }

  /** Writes what `escape` would, or gives false if the context has no shortcut for this text. */
  private takeShortcut(text: string): boolean {
    const { context, position: start } = this;
    switch (context.shortcut) {
      case 'path':
      case 'word':
        if (this.writeWord(text)) {
          this.context = context.afterWord();
        } else if (context.shortcut === 'path' && isPlainPath(text, this.options!)) {
          this.writeText(text);
          this.context = context.after(text.endsWith('/') ? 'x/' : 'x');
        } else {
          return false;
        }
        this.journal.add(start, this.position);
        return true;
      case 'percent':
        this.writePercentEncoded(text);
        this.journal.addPercentEncoded(start, this.position);
        return true;
      case 'verbatim':
        this.writeText(text);
        if (this.options) this.journal.add(start, this.position);
        return true;
      case 'xml':
        return !NONCHARACTERS.test(text) && this.writeAndKeep(text, XML_ESCAPES);
      case 'xmlAttribute':
        return !NONCHARACTERS.test(text) && this.writeAndKeep(text, XML_ATTRIBUTE_ESCAPES);
      case 'scriptString':
        return !needsMoreThanAsciiEscapes(text) && this.writeAndKeep(text, SCRIPT_ESCAPES);
      default:
        return false;
    }
  }

  /** Writes data that the journal could not decode from the page. */
  private writeAndKeep(text: string, escapes: AsciiEscapes): true {
    const start = this.position;
    this.writeEscapedText(text, escapes);
    this.journal.addOriginal(start, this.position, text);
    return true;
  }

  private token(token: Token): void {
    if (this.context === RECORDING) return this.record(token);
    this.settle(MORE_DATA);
    const { context, position: start } = this;
    const isFormatted = token instanceof FormattedNumber;
    const text = isFormatted && !context.isProse ? token.plainText : token.text;
    if (context.shortcut === 'verbatim') this.writeText(text);
    else if (context.shortcut === 'html' && token.kind !== 'escapedHtml') this.writeHtml(text);
    else return this.escape(text, isFormatted && context.isProse ? 'text' : token.kind, token, null);
    if (this.options) this.journal.addOriginal(start, this.position, token);
  }

  /** Writes data by its context's language, or leaves it waiting if that needs to know `next`. */
  private escape(data: string, kind: DataKind, original: Text | null, next: string | null): void {
    const options = this.options!;
    const start = this.position;
    if (this.size + data.length > this.budget.limits.outputBytes) this.breachLimit();
    let rest = this.context.takesAnyData || data === '' || this.allows(kind) ? data : '';
    do {
      // Escaping can make a text many times longer, so the limits are checked along the way.
      const isLong =
        rest.length > CHUNK_LENGTH && (kind === 'text' || kind === 'markup') && !isNumberList(rest);
      const text = isLong ? rest.slice(0, nextPosition(rest, CHUNK_LENGTH)) : rest;
      const isFirst = rest.length === data.length;
      const written = this.context.escape({
        text,
        kind,
        next: isFirst ? next : (next ?? MORE_DATA),
        options,
      });
      if (written === null) {
        this.waiting = { context: this.context, text: data, kind, original };
        this.context = WAITING;
        return;
      }
      this.budget.charge(text.length);
      this.writeText(written.text);
      this.context = written.context;
      if (written.blocked) (this.blocked ??= new BlockedValues()).add(written.blocked);
      rest = rest.slice(text.length);
    } while (rest !== '');
    if (original === null) this.journal.cover(this.journal.mark(), this.position);
    else this.journal.addOriginal(start, this.position, original);
  }

  /** Whether data can be made safe here. If not, the page is refused. */
  private allows(kind: DataKind): boolean {
    const unsafe = this.context.unsafeRole(kind);
    if (unsafe === undefined || (unsafe.onlyStrict && !this.options!.strict)) return true;
    const before = this.written().subarray(-EXCERPT_BYTES).toString();
    this.refused ??= `data cannot be printed as ${unsafe.role}, after ${JSON.stringify(before)}`;
    return false;
  }

  private literalInNewContext(literal: Literal): void {
    const { context } = this;
    if (context === RECORDING) return this.record(literal);
    if (context === WAITING) {
      if (literal.text === '') return;
      this.settle(literal.text);
      return this.literal(literal);
    }
    let to = literal.transitions?.get(context);
    if (!to) {
      const adjusted = context.adjustLiteral(literal.text);
      this.budget.charge(literal.text.length);
      to = context.after(adjusted);
      if (adjusted !== literal.text) return this.writeUncached(adjusted, literal, to);
      if (literal.from) (literal.transitions ??= new Map([[literal.from, literal.to!]])).set(context, to);
    }
    if (literal.byteLength < 0) encodeLiteral(literal);
    literal.from = context;
    literal.to = to;
    this.literal(literal);
  }

  private writeUncached(text: string, original: Text, to: Context): void {
    const start = this.position;
    this.writeText(text);
    this.journal.addOriginal(start, this.position, original);
    this.context = to;
  }

  /**
   * Walks a rope with a stack of its own, since a loop can make it very deep.
   * @param within How the fragment that holds this text is placed, if there is one.
   */
  private parts(text: Text, within: 'inline' | Guard | null): void {
    if (this.context === RECORDING) return this.record(text);
    const stack = [text];
    for (let part = stack.pop(); part !== undefined; part = stack.pop()) {
      for (; typeof part !== 'string' && part instanceof Joined; part = part.left) stack.push(part.right);
      this.budget.tick();
      if (typeof part === 'string') this.data(part);
      else if (part instanceof Literal)
        this.literal(typeof within === 'function' ? new Literal(within(part.text)) : part);
      else if (part instanceof Token) this.token(part);
      else if (part instanceof Fragment && !this.fragment(part, within)) stack.push(part.source);
    }
  }

  /** Gives false, having printed nothing, if the fragment is just a part of the one that it is `within`. */
  private fragment(fragment: Fragment, within: 'inline' | Guard | null): boolean {
    if (this.options === null || typeof within === 'function') return false;
    this.settle(fragment.text);
    const placement = placementOf(this.context, fragment);
    if (placement === within) return false;
    if (placement === 'value') {
      this.escape(this.toHtml(fragment), 'markup', fragment, null);
      return true;
    }
    if (placement === 'inline' && fragment.source instanceof Literal && this.context.shortcut === 'html') {
      // Trusted text is usually printed once, so nothing is cached for it.
      this.writeUncached(fragment.text, fragment, this.context.after(fragment.text));
      return true;
    }
    // The journal gets the whole fragment, because another language may place it differently.
    this.journal.addOriginal(this.position, this.position, fragment);
    const mark = this.journal.mark();
    this.parts(fragment.source, placement);
    this.journal.cover(mark, this.position);
    if (this.waiting) this.waiting.original = null;
    return true;
  }

  private record(text: Text): void {
    this.budget.allowString(textOf(this.recorded).length + textOf(text).length);
    this.recorded = join(this.recorded, text);
  }
}
