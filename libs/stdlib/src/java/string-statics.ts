import { type Collection, type TeaArray, compareStrings } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import type { Locale } from '../locales/locale';
import { checkRange } from '../support/ranges';
import { foldCase } from '../text/case';
import { valueText } from '../text/char-arrays';
import { joinTexts } from '../text/pieces';
import { printf } from '../text/printf';
import { JavaComparator } from '../values/comparator';

/** @staticsOf java.lang.String */
export class StringStatics extends BuiltIns {
  /** The order of `compareToIgnoreCase`. */
  readonly CASE_INSENSITIVE_ORDER = new JavaComparator(
    (budget) => (a, b) =>
      compareStrings(foldCase(this.render.plainText(a), budget), foldCase(this.render.plainText(b), budget)),
  );

  /**
   * The value's text, to which no format applies.
   * @name valueOf
   */
  textOf(value: unknown): string {
    return valueText(value, this.render);
  }

  /**
   * `count` characters of what `toCharArray` gave.
   * @name valueOf
   */
  textOfPart(characters: TeaArray<string>, from: int, count: int): string {
    checkRange(from, from + count, characters.length);
    return joinTexts(characters.slice(from, from + count), '', this.render);
  }

  /** The parts with `separator` between them. */
  join(separator: string, ...parts: (string | null)[]): string {
    return joinTexts(parts, separator, this.render);
  }

  /** @name join */
  joinAll(separator: string, parts: Collection): string;
  joinAll(separator: string, parts: TeaArray<string>): string;
  joinAll(separator: string, parts: Iterable<unknown>): string {
    return joinTexts(parts, separator, this.render);
  }

  /**
   * Fills in `%s`, `%d`, `%x`, `%o`, `%f`, `%e`, `%g`, `%b`, `%c`, `%h`, `%n`, `%%` and the dates' `%tY` and its kin as Java
   * does, with its flags, widths, precisions and `2$` positions; as for en_US unless a locale is given.
   * A value of the wrong type fails:
   * `%f` takes no int or long, and `%d` no float or double. An application's plain `number` fits both.
   */
  format(format: string, ...values: unknown[]): string {
    return this.scanned(printf(format, values, this.render, this.environment));
  }

  /** @name format */
  formatIn(locale: Locale | null, format: string, ...values: unknown[]): string {
    return this.scanned(printf(format, values, this.render, this.environment, locale ?? undefined));
  }
}
