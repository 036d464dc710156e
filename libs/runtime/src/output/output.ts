import type { Encoder } from '../encoders/encoder';
import type { Context } from '../escaping/context';
import { keepingEncodedData } from '../escaping/encoded-by-hand';
import type { EscapeOptions } from '../escaping/language';
import { HTML_RESPONSE, type ResponseLanguage } from '../escaping/responses';
import { UNKNOWN_URL } from '../escaping/url';
import { VERBATIM } from '../escaping/verbatim';
import type { Budget } from '../execution/budget';
import { Fault } from '../execution/fault';
import { unescapeHtml } from '../html/encodings';
import { markup } from '../html/markup-language';
import { Captures } from '../values/captures';
import type { Formats } from '../values/formats';
import { Literal, type Text, textOf } from '../values/markup';
import type { BlockedValues } from './blocked-values';
import { encodePage } from './encode-page';
import { Journal } from './journal';
import { Printer, RECORDING } from './printer';

/** A page's bytes, still in the pooled buffer in which they were written. */
export interface BorrowedBytes {
  readonly bytes: Buffer;
  /**
   * Returns the buffer to the pool, after which `bytes` may be overwritten. Call it at most once. If it is
   * never called, a later page allocates a new buffer.
   */
  giveBack(): void;
}

/** A longer page is written again only once, when it is taken, however often its language changes. */
const MOST_BYTES_REWRITTEN_AT_ONCE = 4096;

/**
 * A response being written. It begins as HTML, and is written again from its journal if its language
 * changes. So the language that decides about escaping is the last, whenever that was set.
 */
export class Output extends Printer {
  private language = HTML_RESPONSE;
  /** The context in which the bytes that have been written begin. */
  private writtenIn: Context;
  /** The context to go back to when the outermost recording ends. */
  private suspended: Context | null = null;
  private encoder: Encoder | null = null;
  private captures: Captures | null = null;

  /** @param options Null if escaping is off. */
  constructor(budget: Budget, formats: Formats, options: EscapeOptions | null) {
    super(budget, formats, options, options ? HTML_RESPONSE.start : VERBATIM);
    this.writtenIn = this.context;
  }

  /** Sets the language of the whole response. It must not change once a part has been taken. */
  setLanguage(language: ResponseLanguage): void {
    if (language === this.language || this.options === null) return;
    this.language = language;
    if (this.position <= MOST_BYTES_REWRITTEN_AT_ONCE) this.outsideRecordings(() => this.rewrite());
  }

  /** Gives what `body` prints, in place of printing it. Recordings nest. */
  recording(body: () => unknown): Text {
    const resume = this.divert();
    try {
      body();
      return this.capture(this.recorded);
    } finally {
      resume();
    }
  }

  async recordingAsync(body: () => unknown): Promise<Text> {
    const resume = this.divert();
    try {
      await body();
      return this.capture(this.recorded);
    } finally {
      resume();
    }
  }

  /** The block that this render has recorded with this text, if there is one. */
  findRecording(text: string): Text | undefined {
    return this.captures?.find(text);
  }

  toHtml(text: Text): string {
    return this.renderApart(text, HTML_RESPONSE);
  }

  /** Renders a URL, such as a redirect's, with its data encoded as in a link. */
  toUrl(text: Text | null): string | null {
    if (text == null || typeof text === 'string') return text;
    return this.renderApart(this.options?.strict ? text : keepingEncodedData(text), { start: UNKNOWN_URL });
  }

  /** Gives the UTF-8 of the response, or of its rest if a part has been taken. */
  take(): Buffer {
    return this.takeCopy(true);
  }

  /** Gives the UTF-8 written since the last call, but for data that waits for what is printed after it. */
  takePart(): Buffer {
    return this.takeCopy(false);
  }

  /** As `take`, but without the copy, whose allocation costs as much as rendering a large page. */
  lend(): BorrowedBytes {
    const bytes = this.finished(true);
    this.journal.clear();
    return { bytes, giveBack: this.detach() };
  }

  /** Gives the values that have been blocked since the last call. */
  takeBlocked(): BlockedValues | null {
    const { blocked } = this;
    this.blocked = null;
    return blocked;
  }

  /** Drops what has not been taken. */
  discard(): void {
    this.refused = null;
    this.journal.clear();
    this.release();
  }

  private takeCopy(isLast: boolean): Buffer {
    const bytes = this.finished(isLast);
    const copy = Buffer.allocUnsafe(bytes.length);
    copy.set(bytes);
    this.discard();
    return copy;
  }

  private finished(isLast: boolean): Buffer {
    const { options, language } = this;
    if (options === null) return this.written();
    if (this.writtenIn !== language.start || this.waiting) {
      this.outsideRecordings(() => {
        this.rewrite();
        // A fragment's data cannot wait longer than the journal's entry for that fragment lasts.
        if (isLast || this.waiting?.original === null) this.settle('');
      });
    }
    if (this.refused !== null) throw new Fault(this.refused);
    if (language.encoder && options.strict) this.encode((this.encoder ??= language.encoder()), isLast);
    return this.written();
  }

  /** Writes the page again, if it was written in another language than it now has. */
  private rewrite(): void {
    const { writtenIn, language } = this;
    if (writtenIn === language.start) return;
    this.settle('');
    const { journal } = this;
    const page = Buffer.from(this.written());
    const decode = writtenIn.isIn(markup) ? unescapeHtml : String;
    this.journal = new Journal();
    this.position = 0;
    this.refused = this.blocked = null;
    this.context = this.writtenIn = language.start;
    journal.read(page, {
      literal: (text) => this.literal(new Literal(text)),
      shortcut: (written) => this.print(decode(written)),
      original: (value) => this.print(value),
    });
    journal.clear();
  }

  private encode(encoder: Encoder, isLast: boolean): void {
    encodePage(this.written(), this.journal, encoder, (fragment) => this.toHtml(fragment));
    this.position = 0;
    this.writeText(encoder.take(isLast));
  }

  private renderApart(text: Text, language: ResponseLanguage): string {
    if (this.options === null) return textOf(text);
    const apart = new Output(this.budget, this.formats, this.options);
    apart.setLanguage(language);
    apart.blocked = this.blocked;
    apart.print(text);
    const rendered = apart.take().toString();
    this.blocked = apart.blocked;
    return rendered;
  }

  private capture(printed: Text): Text {
    return this.options === null ? printed : (this.captures ??= new Captures()).add(printed);
  }

  private divert(): () => void {
    const { recorded } = this;
    const isOutermost = this.suspended === null;
    if (isOutermost) this.suspended = this.context;
    this.context = RECORDING;
    this.recorded = '';
    return () => {
      this.recorded = recorded;
      if (!isOutermost) return;
      this.context = this.suspended!;
      this.suspended = null;
    };
  }

  /** Runs `write` on the page itself, even if a block is being recorded. */
  private outsideRecordings(write: () => void): void {
    if (this.suspended === null) return write();
    this.context = this.suspended;
    try {
      write();
    } finally {
      this.suspended = this.context;
      this.context = RECORDING;
    }
  }
}
