import type { Budget } from '../execution/budget';
import { Fault } from '../execution/fault';
import { type DataKind, adjustLiteral, escapeData, unsafeRole } from '../html/escaper';
import { HtmlContext } from '../html/context';
import { CHUNK_LENGTH, chunksOf } from '../values/code-points';
import type { Formats } from '../values/formats';
import { Joined, Literal, type Text, Token, join, textOf } from '../values/markup';
import { boxDouble } from '../values/numbers';
import { ByteWriter, encodeLiteral } from './byte-writer';

/** A stretch of the output that escaping changed, and what it was before. */
interface Change {
  readonly start: number;
  readonly end: number;
  readonly original: string;
}

/** A page's bytes, still in the pooled buffer in which they were written. */
export interface BorrowedBytes {
  readonly bytes: Buffer;
  /**
   * Returns the buffer to the pool, after which `bytes` may be overwritten. Call it at most once. If it is
   * never called, a later page allocates a new buffer.
   */
  giveBack(): void;
}

const EXCERPT_BYTES = 60;

/**
 * A page being written. It parses every literal as HTML, so it knows the context of the next data,
 * whichever template, block or string that data comes from.
 *
 * Data is always escaped as it is written, and the changes are undone at the end if the response is not
 * markup. So no order of `setContentType` calls can send unescaped data as HTML.
 */
export class Output extends ByteWriter {
  private context: HtmlContext;
  private changes: Change[] | null = null;
  private refused: string | null = null;
  private recorded: Text = '';

  constructor(
    budget: Budget,
    private readonly formats: Formats,
    escape: boolean,
  ) {
    super(budget);
    this.context = escape ? HtmlContext.TEXT : HtmlContext.UNESCAPED;
  }

  /** Prints any value, under the formats in force. */
  print(value: unknown): void {
    if (typeof value === 'string') this.data(value);
    else if (value instanceof Literal) this.literal(value);
    else this.parts(this.formats.markup(value));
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

  /** Gives what `body` prints, in place of printing it. Recordings nest. */
  recording(body: () => unknown): Text {
    const resume = this.divert();
    try {
      body();
      return this.recorded;
    } finally {
      resume();
    }
  }

  async recordingAsync(body: () => unknown): Promise<Text> {
    const resume = this.divert();
    try {
      await body();
      return this.recorded;
    } finally {
      resume();
    }
  }

  /**
   * Gives the UTF-8 written since the last call. `asMarkup` says whether the response may be read
   * as HTML or XML; if not, data comes out unescaped.
   */
  take(asMarkup: boolean): Buffer {
    const bytes = copyOf(this.finished(asMarkup));
    this.discard();
    return bytes;
  }

  /** As `take`, but without the copy, whose allocation costs as much as rendering a large page. */
  lend(asMarkup: boolean): BorrowedBytes {
    const bytes = this.finished(asMarkup);
    this.changes = this.refused = null;
    return { bytes, giveBack: this.detach() };
  }

  /** Drops what was written since the last `take`. */
  discard(): void {
    this.changes = this.refused = null;
    this.release();
  }

  private finished(asMarkup: boolean): Buffer {
    const { refused, changes } = this;
    if (asMarkup && refused !== null) throw new Fault(refused);
    return asMarkup || changes === null ? this.written() : this.undone(changes);
  }

  /** The page with its escaping undone. It may be longer, because refused data was left out of the markup. */
  private undone(changes: readonly Change[]): Buffer {
    const bytes = this.written();
    const pieces: Buffer[] = [];
    let position = 0;
    let { size } = this;
    for (const { start, end, original } of changes) {
      const given = Buffer.from(original);
      size += given.length - (end - start);
      if (size > this.budget.limits.outputBytes) this.breachLimit();
      pieces.push(bytes.subarray(position, start), given);
      position = end;
    }
    return Buffer.concat([...pieces, bytes.subarray(position)]);
  }

  private divert(): () => void {
    const { context, recorded } = this;
    this.context = HtmlContext.RECORDING;
    this.recorded = '';
    return () => {
      this.context = context;
      this.recorded = recorded;
    };
  }

  private takesDigits(): boolean {
    return this.context.escaping !== 'special' && this.formats.number === null;
  }

  private data(text: string): void {
    if (this.context.escaping === 'html') {
      const start = this.position;
      const result = this.writeShortHtml(text);
      if (result === 'escaped') this.noteChange(start, text);
      if (result !== false) return;
    }
    this.escaped(text, 'text');
  }

  private escaped(data: string, kind: DataKind): void {
    const { context } = this;
    if (context === HtmlContext.UNESCAPED) return this.writeText(data);
    if (context === HtmlContext.RECORDING) return this.record(kind === 'text' ? data : new Token(kind, data));
    // Escaping can make a text many times longer, so the limits are checked along the way.
    if (data.length <= CHUNK_LENGTH || kind === 'json') this.writeEscaped(data, kind);
    else for (const chunk of chunksOf(data, this.budget)) this.writeEscaped(chunk, kind);
  }

  private writeEscaped(data: string, kind: DataKind): void {
    const { context } = this;
    if (this.size + data.length > this.budget.limits.outputBytes) this.breachLimit();
    const role = data === '' ? undefined : unsafeRole(context, kind);
    if (role !== undefined) {
      const before = this.written().subarray(-EXCERPT_BYTES).toString();
      this.refused ??= `data cannot be printed as ${role}, after ${JSON.stringify(before)}`;
      return this.writeChanged('', data);
    }
    const written = escapeData(context, data, kind);
    this.writeChanged(written.text, data);
    this.context = written.context;
  }

  private literalInNewContext(literal: Literal): void {
    const { context } = this;
    if (context === HtmlContext.RECORDING) return this.record(literal);
    const adjusted = adjustLiteral(context, literal.text);
    if (adjusted !== literal.text) {
      this.writeChanged(adjusted, literal.text);
      this.context = context.after(adjusted);
      return;
    }
    if (literal.byteLength < 0) encodeLiteral(literal);
    if (literal.from) (literal.transitions ??= new Map()).set(literal.from, literal.to!);
    let to = literal.transitions?.get(context);
    if (!to) {
      this.budget.charge(literal.text.length);
      to = context.after(literal.text);
    }
    literal.from = context;
    literal.to = to;
    this.literal(literal);
  }

  /** Walks the rope with a stack of its own, since a loop can make it very deep. */
  private parts(text: Text): void {
    if (this.context === HtmlContext.RECORDING) return this.record(text);
    const waiting = [text];
    for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
      this.budget.tick();
      if (typeof part === 'string') this.data(part);
      else if (part instanceof Joined) waiting.push(part.right, part.left);
      else if (part instanceof Token) this.escaped(part.text, part.kind);
      else this.literal(part as Literal);
    }
  }

  private record(text: Text): void {
    this.budget.allowString(textOf(this.recorded).length + textOf(text).length);
    this.recorded = join(this.recorded, text);
  }

  private writeChanged(text: string, original: string): void {
    const start = this.position;
    this.writeText(text);
    if (text !== original) this.noteChange(start, original);
  }

  private noteChange(start: number, original: string): void {
    (this.changes ??= []).push({ start, end: this.position, original });
  }
}

function copyOf(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafe(bytes.length);
  copy.set(bytes);
  return copy;
}
