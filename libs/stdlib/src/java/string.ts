import { type Collection, type TeaArray, type byte, checkIndex, compareStrings } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { stringArray } from '../collections/arrays';
import { isJavaWhitespace } from '../regex/char-sets';
import { matchesRegex, replaceRegex, splitByRegex } from '../regex/operations';
import { checkCount, checkRange } from '../support/ranges';
import { foldCase } from '../text/case';
import { trim } from '../text/characters';
import { encodeText, toByteArray } from '../text/charsets';
import { joinTexts } from '../text/pieces';
import { printf } from '../text/printf';
import { replaceAt } from '../text/replace';
import { indexOf, lastIndexOf, positionsOf } from '../text/search';
import type { StringBuilder } from '../values/string-builder';

/** @membersOf java.lang.String */
export class StringMembers extends BuiltIns {
  /** The count of UTF-16 units. */
  length(text: string): int {
    return text.length;
  }

  /** Whether the length is 0. */
  isEmpty(text: string): boolean {
    return text === '';
  }

  /** Whether there is nothing but white space. */
  isBlank(text: string): boolean {
    return this.strip(text) === '';
  }

  /** The character at `index`, as a string. */
  charAt(text: string, index: int): string {
    return text.charAt(checkIndex(index, text.length));
  }

  /** The part from `from` up to `to`, or to the end. */
  substring(text: string, from: int, to?: int): string {
    checkRange(from, to ?? text.length, text.length);
    return text.slice(from, to);
  }

  /** The first position of `search` at or after `from`, or -1. */
  indexOf(text: string, search: string, from: int = 0): int {
    return indexOf(text, search, from, this.budget);
  }

  /** The last position of `search` at or before `from`, or -1. */
  lastIndexOf(text: string, search: string, from?: int): int {
    return lastIndexOf(text, search, from ?? text.length, this.budget);
  }

  /** Whether `search` occurs. */
  contains(text: string, search: string): boolean {
    return this.indexOf(text, search) >= 0;
  }

  /** Whether `prefix` stands at the start, or at `offset`. */
  startsWith(text: string, prefix: string, offset: int = 0): boolean {
    return offset >= 0 && offset <= text.length && text.startsWith(this.scanned(prefix), offset);
  }

  /** Whether `suffix` stands at the end. */
  endsWith(text: string, suffix: string): boolean {
    return text.endsWith(this.scanned(suffix));
  }

  /** Whether the texts differ by case at most; false for null. */
  equalsIgnoreCase(text: string, other: string | null): boolean {
    return other != null && this.compareToIgnoreCase(text, other) === 0;
  }

  /** The difference of the first unequal UTF-16 units, else of the lengths. */
  compareTo(text: string, other: string): int {
    return compareStrings(this.scanned(text), other);
  }

  /** As `compareTo`, without regard to case. */
  compareToIgnoreCase(text: string, other: string): int {
    return compareStrings(foldCase(text, this.budget), foldCase(other, this.budget));
  }

  /** The text in upper case. */
  toUpperCase(text: string): string {
    return this.scanned(text.toUpperCase());
  }

  /** The text in lower case. */
  toLowerCase(text: string): string {
    return this.scanned(text.toLowerCase());
  }

  /** Without the spaces and control characters at either end. */
  trim(text: string): string {
    return trim(this.scanned(text));
  }

  /** Without the Unicode white space at either end. No-break spaces stay. */
  strip(text: string): string {
    return trim(this.scanned(text), isJavaWhitespace);
  }

  /** The text followed by `other`. */
  concat(text: string, other: string): string {
    return this.render.concat(text, other);
  }

  /** The text `count` times over. */
  repeat(text: string, count: int): string {
    this.budget.allowString(text.length * checkCount(count));
    return this.scanned(text.repeat(count));
  }

  /** Replaces every `search`, literally. An empty one is found around every character. */
  replace(text: string, search: string, replacement: string): string {
    const positions = search ? positionsOf(text, search, 0, this.budget) : everyPosition(text);
    return replaceAt(text, positions, search.length, replacement, this.budget);
  }

  /** Replaces every match of a regular expression. `replacement` may hold `$1`, `${name}` and backslash escapes. */
  replaceAll(text: string, regex: string, replacement: string): string {
    return replaceRegex(text, regex, replacement, Infinity, this.budget);
  }

  /** As `replaceAll`, for the first match only. */
  replaceFirst(text: string, regex: string, replacement: string): string {
    return replaceRegex(text, regex, replacement, 1, this.budget);
  }

  /** Whether the whole text matches a regular expression. */
  matches(text: string, regex: string): boolean {
    return matchesRegex(text, regex, this.budget);
  }

  /** Splits at each match of a regular expression, as the function `split` does. */
  split(text: string, regex: string, limit: int = 0): TeaArray<string> {
    return stringArray(splitByRegex(text, regex, limit, this.budget), this.budget);
  }

  /** The text as signed bytes, by default in UTF-8. */
  getBytes(text: string, charset: string = 'UTF-8'): TeaArray<byte> {
    return toByteArray(encodeText(text, charset, this.budget), this.budget);
  }
}

function* everyPosition(text: string): Generator<number> {
  for (let position = 0; position <= text.length; position++) yield position;
}

/** @staticsOf java.lang.String */
export class StringStatics extends BuiltIns {
  /**
   * The value's text, to which no format applies.
   * @name valueOf
   */
  textOf(value: unknown): string {
    return this.render.plainText(value);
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
   * Fills in `%s`, `%d`, `%x`, `%o`, `%f`, `%e`, `%b`, `%n` and `%%` as Java does, with its flags,
   * widths, precisions and `2$` positions; always as for en_US. A value of the wrong type fails:
   * `%f` takes no int or long, and `%d` no float or double. An application's plain `number` fits both.
   */
  format(format: string, ...values: unknown[]): string {
    return this.scanned(printf(format, values, this.render));
  }
}

/** @membersOf java.lang.StringBuilder */
export class StringBuilderMembers extends BuiltIns {
  /** Adds the unformatted text of `value` at the end, and gives the builder. */
  append(builder: StringBuilder, value: unknown): StringBuilder {
    builder.insertText(builder.text.length, value, this.render);
    return builder;
  }

  /** The first position of `search` at or after `from`, or -1. */
  indexOf(builder: StringBuilder, search: string, from: int = 0): int {
    return indexOf(this.scanned(builder.text), search, from, this.budget);
  }

  /** The count of UTF-16 units so far. */
  length(builder: StringBuilder): int {
    return builder.text.length;
  }
}
