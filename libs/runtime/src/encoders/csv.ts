import type { DataKind } from '../escaping/language';
import { Encoder } from './encoder';

/** What a spreadsheet would run as a formula. */
const FORMULA = /^(?:\s*[=+@-]|[\t\r])/;
const NUMBER = /^-?\d+(?:\.\d+)?$/;
const NEEDS_QUOTES = /[",;\t\r\n]/;

const doubleQuotes = (text: string): string => text.replaceAll('"', '""');
const isFormula = (text: string): boolean => FORMULA.test(text) && !NUMBER.test(text);

/** A text as one field of CSV or TSV, whichever delimiter the file has. */
export function csvField(text: string): string {
  const harmless = isFormula(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(harmless) ? `"${doubleQuotes(harmless)}"` : harmless;
}

/** RFC 4180. It collects each field, and adds quotes if its data needs them and its author gave none. */
export class CsvEncoder extends Encoder {
  /** The field so far, as it will be written, without the author's opening quote. */
  private field = '';
  private isQuoted = false;
  isInValue = false;
  private needsQuotes = false;
  private startsWithData = false;
  private hasText = false;

  /** @param delimiters Those that the file may have. The first that its author writes is the one. */
  constructor(private delimiters: string) {
    super();
  }

  literal(text: string): void {
    for (const char of text) {
      if (char === '"' && (this.isQuoted || this.field === '')) {
        if (this.isQuoted) this.field += char;
        this.isQuoted = true;
        this.isInValue = !this.isInValue;
      } else if (this.isInValue || !(char === '\n' || char === '\r' || this.delimiters.includes(char))) {
        this.field += char;
      } else {
        if (this.delimiters.includes(char)) this.delimiters = char;
        this.finish();
        this.text += char;
      }
    }
  }

  data(text: string, kind: DataKind): void {
    if (text === '') return;
    if (kind === 'csv' && !this.isQuoted && this.field === '') {
      const isQuoted = text.startsWith('"');
      this.isQuoted = isQuoted;
      this.field = isQuoted ? text.slice(1) : text;
      return;
    }
    this.startsWithData ||= this.field.trim() === '';
    this.hasText ||= kind !== 'number';
    if (this.isQuoted && !this.isInValue) {
      // The author's closing quote moves to after the data.
      const end = this.field.lastIndexOf('"');
      this.field = `${this.field.slice(0, end)}${this.field.slice(end + 1)}${doubleQuotes(text)}"`;
    } else {
      this.field += this.isQuoted ? doubleQuotes(text) : text;
      this.needsQuotes ||= !this.isQuoted && NEEDS_QUOTES.test(text);
    }
  }

  protected override finish(): void {
    const { isQuoted, needsQuotes } = this;
    const value = isQuoted ? this.field.replace(/"$/, '') : this.field;
    const field = this.startsWithData && this.hasText && isFormula(value) ? `'${this.field}` : this.field;
    this.text += isQuoted ? `"${field}` : needsQuotes ? `"${doubleQuotes(field)}"` : field;
    this.field = '';
    this.isQuoted = this.needsQuotes = this.startsWithData = this.hasText = false;
  }
}
