import type { Budget } from '../execution/budget';
import { fromHtml, isHtml } from './html-values';
import { OWN_TEXT, boxedElements, isDate, isMap, isSet } from './kinds';
import { FormattedNumber, Markup, type Text, Token } from './markup';
import { type AnyNumber, isNumber } from './numbers';

export interface NumberFormatter {
  format(value: AnyNumber): string;
  /** Whether the result is a number alone. One with a unit, such as `3 kg`, is text. */
  readonly givesNumber: boolean;
  /** Formats a number for a machine: without grouping, and with a point. */
  formatPlain(value: AnyNumber): string;
}

export interface DateFormatter {
  format(date: Date): string;
}

/** How dates look in the server's zone and locale. */
export interface DateTexts {
  /** For a printed date, until a template sets a format. */
  readonly initial: DateFormatter;
  /** Java's `Date.toString`, for a date inside a collection. */
  readonly plain: DateFormatter;
}

/** Turns values into text, under the formats that one render has set. */
export class Formats {
  nullText: string;
  number: NumberFormatter | null = null;
  /** Null for the server's initial format. */
  date: DateFormatter | null = null;

  constructor(
    private readonly dates: DateTexts,
    private readonly budget: Budget,
    /** What null prints as until a template sets a format. */
    readonly initialNullText = 'null',
  ) {
    this.nullText = initialNullText;
  }

  /** What printing `value` gives, before escaping. */
  text(value: unknown): string {
    if (typeof value === 'string') return value;
    if (value == null) return this.nullText;
    if (this.number && isNumber(value)) return this.costly(this.number.format(value));
    if (isDate(value)) return this.dateText(value);
    return this.plainText(value);
  }

  /** As `text`, but keeping what escaping needs to know. */
  markup(value: unknown): Text {
    if (typeof value === 'string' || value instanceof Markup) return value;
    if (isNumber(value)) return this.numberMarkup(value);
    if (isDate(value)) return this.dateText(value);
    if (Array.isArray(value) && value.every(isNumber)) return new Token('json', this.plainText(value));
    return isHtml(value) ? fromHtml(value) : this.text(value);
  }

  /** Java's `toString`, to which no format applies. */
  plainText(value: unknown): string {
    if (value == null) return 'null';
    if (typeof value === 'function') return 'Function';
    if (typeof value !== 'object') return String(value);
    if (OWN_TEXT in value) return (value[OWN_TEXT] as (formats: Formats) => string)(this);
    if (isDate(value)) return this.costly(this.dates.plain.format(value));
    if (Array.isArray(value)) return `[${this.joined(boxedElements(value), (item) => this.plainText(item))}]`;
    if (isSet(value)) return `[${this.joined(value, (item) => this.plainText(item))}]`;
    if (isMap(value)) {
      return `{${this.joined(value, ([key, item]) => `${this.plainText(key)}=${this.plainText(item)}`)}}`;
    }
    return typeof value.toString === 'function' ? String(value.toString()) : '[object Object]';
  }

  private dateText(date: Date): string {
    return this.costly((this.date ?? this.dates.initial).format(date));
  }

  private numberMarkup(value: AnyNumber): Text {
    const { number } = this;
    if (!number) return new Token('number', String(value));
    const text = this.costly(number.format(value));
    return number.givesNumber ? new FormattedNumber(text, value, number) : text;
  }

  private joined<T>(items: Iterable<T>, show: (item: T) => string): string {
    let text = '';
    let separator = '';
    for (const item of items) {
      text += separator + show(item);
      separator = ', ';
      this.budget.allowString(text.length);
      this.budget.tick();
    }
    return text;
  }

  private costly(text: string): string {
    this.budget.allowString(text.length);
    this.budget.tick(text.length);
    return text;
  }
}
