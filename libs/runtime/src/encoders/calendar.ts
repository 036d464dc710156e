import type { DataKind } from '../escaping/language';
import { words } from '../escaping/scanning';
import { Encoder } from './encoder';

const LINE_BREAK = /\r\n|[\r\n]/g;
const CONTROL = /(?!\t)\p{Cc}/gu;

/** The properties whose values are URIs, rules or lists of dates, where a backslash escapes nothing. */
const NOT_TEXT = new Set(
  words(`ATTACH ATTENDEE CALADRURI CALURI CONFERENCE EXDATE EXRULE FBURL FREEBUSY GEO IMAGE IMPP KEY LOGO MEMBER
    ORGANIZER PHOTO RDATE RRULE SOUND SOURCE TZURL URL`),
);

/** A text as the value of a property of iCalendar or vCard (RFC 5545, 3.3.11). */
export function calendarText(text: string): string {
  return text
    .replace(/[\\;,]/g, '\\$&')
    .replace(LINE_BREAK, '\\n')
    .replace(CONTROL, '');
}

/** A text as the value of a parameter (RFC 6868). */
function parameterText(text: string): string {
  return text.replaceAll('^', '^^').replaceAll('"', "^'").replace(LINE_BREAK, '^n').replace(CONTROL, '');
}

/** iCalendar and vCard, whose lines are `NAME;PARAMETER=VALUE:VALUE` and end in CRLF. */
export class CalendarEncoder extends Encoder {
  private part: 'name' | 'parameterName' | 'parameter' | 'quoted' | 'value' = 'name';
  private name = '';
  /** A parameter's value without quotes, kept back until it is known whether its data needs some. */
  private parameter = '';
  /** The last character, if it ended a line. A space after it would continue that line. */
  private lineEnd = '';

  get isInValue(): boolean {
    return this.part === 'value' && this.lineEnd === '';
  }

  literal(text: string): void {
    for (const char of text) {
      if (char === '\r' || char === '\n') {
        this.finish();
        if (this.lineEnd + char !== '\r\n') this.text += '\r\n';
        this.lineEnd = char;
        continue;
      }
      if (char !== ' ' && char !== '\t') this.beginLine();
      this.lineEnd = '';
      this.follow(char);
    }
  }

  data(text: string, kind: DataKind): void {
    if (text === '') return;
    this.beginLine();
    if (this.part === 'parameter') this.parameter += parameterText(text);
    else if (this.part === 'quoted') this.text += parameterText(text);
    else if (this.part !== 'value') this.literal(text.replace(/[^\w-]/g, ''));
    else if (kind === 'calendar' || NOT_TEXT.has(this.name)) this.text += text.replace(CONTROL, '');
    else this.text += calendarText(text);
  }

  protected override finish(): void {
    this.text += /[;:,]/.test(this.parameter) ? `"${this.parameter}"` : this.parameter;
    this.parameter = '';
  }

  private beginLine(): void {
    if (this.lineEnd === '') return;
    this.part = 'name';
    this.name = this.lineEnd = '';
  }

  private follow(char: string): void {
    const { part } = this;
    if (part === 'parameter' && !';:,"'.includes(char)) {
      this.parameter += char;
      return;
    }
    this.finish();
    this.text += char;
    if (part === 'value') return;
    if (char === '"') this.part = part === 'quoted' ? 'parameter' : 'quoted';
    else if (part === 'quoted') return;
    else if (char === ':') this.part = 'value';
    else if (char === ';') this.part = 'parameterName';
    else if (char === '=') this.part = 'parameter';
    // A vCard's property may be in a group, as `item1.URL` is.
    else if (part === 'name') this.name = char === '.' ? '' : this.name + char.toUpperCase();
  }
}
