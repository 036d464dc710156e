import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { type Field, wallOf, withFields } from '../dates/date-time-fields';
import { printingFormatter } from '../dates/format';
import type { Locale } from '../locales/locale';
import { localeData } from '../locales/locale-data';
import type { DateTime } from '../values/date-time';

/**
 * One field of a `DateTime`.
 * @teaName org.joda.time.DateTime.Property
 */
export class JodaProperty {
  /** @internal */
  readonly time: DateTime;
  /** @internal */
  readonly field: Field;

  constructor(time: DateTime, field: Field) {
    this.time = time;
    this.field = field;
  }

  /** The value. */
  get(): int {
    return this.field.read(wallOf(this.time));
  }

  /** The lowest value that the field can have. */
  getMinimumValue(): int {
    return this.field.lowest;
  }

  /** The highest value that the field can have at this time: for `dayOfMonth()`, the length of the month. */
  getMaximumValue(): int {
    return this.field.highest(wallOf(this.time));
  }

  /** The time with this field at its lowest. */
  withMinimumValue(): DateTime {
    return this.setCopy(this.getMinimumValue());
  }

  /** The time with this field at its highest. */
  withMaximumValue(): DateTime {
    return this.setCopy(this.getMaximumValue());
  }

  /** `Property[name]`. */
  toString(): string {
    return `Property[${this.field.name}]`;
  }

  private setCopy(value: number): DateTime {
    return withFields(this.time, [this.field, value]);
  }
}

/** @membersOf org.joda.time.DateTime.Property */
export class DateTimePropertyMembers extends BuiltIns {
  /** The name of a month or weekday, by default in the server's locale; the digits of any other field. */
  getAsText(property: JodaProperty, locale?: Locale | null): string {
    return this.text(property, 4, locale);
  }

  /** As `getAsText`, abbreviated. */
  getAsShortText(property: JodaProperty, locale?: Locale | null): string {
    return this.text(property, 3, locale);
  }

  /** The digits of the value. */
  getAsString(property: JodaProperty): string {
    return String(property.get());
  }

  private text(property: JodaProperty, letters: number, locale?: Locale | null): string {
    const { time, field } = property;
    if (!field.letter) return this.getAsString(property);
    const data = localeData(locale ?? this.environment.locale);
    return printingFormatter(field.letter.repeat(letters))(time, time.rules, data);
  }
}
