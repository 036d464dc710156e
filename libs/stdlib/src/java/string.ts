import { type TeaArray, type byte, checkIndex, compareStrings, previousPosition } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { stringArray } from '../collections/arrays';
import type { Locale } from '../locales/locale';
import { isJavaWhitespace } from '../regex/char-sets';
import { matchesRegex, replaceRegex, splitByRegex } from '../regex/operations';
import { checkCount, checkRange } from '../support/ranges';
import { foldCase } from '../text/case';
import { isCodePoint, toCharArray } from '../text/char-arrays';
import { trim, trimEnd, trimStart } from '../text/characters';
import { encodeText, toByteArray } from '../text/charsets';
import { printf } from '../text/printf';
import { replaceAt } from '../text/replace';
import { indexOf, lastIndexOf, positionsOf } from '../text/search';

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

  /** The code of the character at `index`. */
  codePointAt(text: string, index: int): int {
    return text.codePointAt(checkIndex(index, text.length))!;
  }

  /** The code of the character that ends at `index`. */
  codePointBefore(text: string, index: int): int {
    return text.codePointAt(previousPosition(text, checkIndex(index - 1, text.length) + 1))!;
  }

  /** The count of characters from `from` up to `to`. A surrogate pair is one. */
  codePointCount(text: string, from: int, to: int): int {
    return this.scanned(this.substring(text, from, to)).replace(/[\u{10000}-\u{10ffff}]/gu, '.').length;
  }

  /** Each UTF-16 unit as a string. `String.valueOf` and a builder's `append` join them again. */
  toCharArray(text: string): TeaArray<string> {
    return toCharArray(text, this.budget);
  }

  /** The part from `from` up to `to`, or to the end. */
  substring(text: string, from: int, to?: int): string {
    checkRange(from, to ?? text.length, text.length);
    return text.slice(from, to);
  }

  /** As `substring`. */
  subSequence(text: string, from: int, to: int): string {
    return this.substring(text, from, to);
  }

  /** The first position of `search` at or after `from`, or -1. */
  indexOf(text: string, search: string, from: int = 0): int {
    return indexOf(text, search, from, this.budget);
  }

  /**
   * The same for the character that has this code: 44 is a comma.
   * @name indexOf
   */
  indexOfCode(text: string, codePoint: int, from: int = 0): int {
    return isCodePoint(codePoint) ? this.indexOf(text, String.fromCodePoint(codePoint), from) : -1;
  }

  /** The last position of `search` at or before `from`, or -1. */
  lastIndexOf(text: string, search: string, from?: int): int {
    return lastIndexOf(text, search, from ?? text.length, this.budget);
  }

  /**
   * The same for the character that has this code.
   * @name lastIndexOf
   */
  lastIndexOfCode(text: string, codePoint: int, from?: int): int {
    return isCodePoint(codePoint) ? this.lastIndexOf(text, String.fromCodePoint(codePoint), from) : -1;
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

  /** Whether the text is that of `other`, which may be a builder. */
  contentEquals(text: string, other: string): boolean {
    return this.scanned(text) === other;
  }

  /** Whether `length` units from `from` equal those of `other` from `otherFrom`. */
  regionMatches(text: string, from: int, other: string, otherFrom: int, length: int): boolean {
    return this.regionMatchesInCase(text, false, from, other, otherFrom, length);
  }

  /** @name regionMatches */
  regionMatchesInCase(
    text: string,
    ignoreCase: boolean,
    from: int,
    other: string,
    otherFrom: int,
    length: int,
  ): boolean {
    if (from < 0 || otherFrom < 0 || from + length > text.length || otherFrom + length > other.length)
      return false;
    const count = Math.max(length, 0);
    const [own, given] = [text.slice(from, from + count), other.slice(otherFrom, otherFrom + count)];
    return ignoreCase ? this.equalsIgnoreCase(own, given) : this.contentEquals(own, given);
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

  /** The text in upper case, by the rules of `locale` if one is given. */
  toUpperCase(text: string, locale?: Locale): string {
    return this.scanned(locale ? text.toLocaleUpperCase(caseRulesOf(locale)) : text.toUpperCase());
  }

  /** The text in lower case, by the rules of `locale` if one is given. */
  toLowerCase(text: string, locale?: Locale): string {
    return this.scanned(locale ? text.toLocaleLowerCase(caseRulesOf(locale)) : text.toLowerCase());
  }

  /** Without the spaces and control characters at either end. */
  trim(text: string): string {
    return trim(this.scanned(text));
  }

  /** Without the Unicode white space at either end. No-break spaces stay. */
  strip(text: string): string {
    return trim(this.scanned(text), isJavaWhitespace);
  }

  /** As `strip`, at the start only. */
  stripLeading(text: string): string {
    return trimStart(this.scanned(text), isJavaWhitespace);
  }

  /** As `strip`, at the end only. */
  stripTrailing(text: string): string {
    return trimEnd(this.scanned(text), isJavaWhitespace);
  }

  /** `String.format` with this text as the format. */
  formatted(text: string, ...values: unknown[]): string {
    return this.scanned(printf(text, values, this.render, this.environment));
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

/** Java has rules of case for these languages alone. Intl also drops the accents of Greek. */
function caseRulesOf({ language }: Locale): string {
  return ['az', 'lt', 'tr'].includes(language) ? language : 'en';
}

function* everyPosition(text: string): Generator<number> {
  for (let position = 0; position <= text.length; position++) yield position;
}
