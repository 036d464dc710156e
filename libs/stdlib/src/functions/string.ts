import { type TeaArray, teaArray } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { collect, stringArray } from '../collections/arrays';
import { replaceRegex, splitByRegex } from '../regex/operations';
import { checkRange } from '../support/ranges';
import { trim, trimEnd, trimStart } from '../text/characters';
import { tokensOf, wrap } from '../text/pieces';
import { replaceAt, replaceKeys } from '../text/replace';
import { indexOf, lastIndexOf, positionsOf } from '../text/search';

const WHITE_SPACE = ' \t\n\v\f\r';

/**
 * Searching, cutting and changing text. Searches are literal unless they take a `regex`.
 * @application StringApplication
 */
export class StringFunctions extends BuiltIns {
  /** Whether `text` begins with `prefix`. With a null, true only if both are. */
  startsWith(text: string | null, prefix: string | null): boolean {
    return text == null || prefix == null ? text == prefix : text.startsWith(this.scanned(prefix));
  }

  /** Whether `text` ends with `suffix`. With a null, true only if both are. */
  endsWith(text: string | null, suffix: string | null): boolean {
    return text == null || suffix == null ? text == suffix : text.endsWith(this.scanned(suffix));
  }

  /** Every position of `search`, without overlaps. Empty if either is null or `search` is empty. */
  find(text: string | null, search: string | null, from: int = 0): TeaArray<int> {
    const positions = text && search ? positionsOf(text, search, from, this.budget) : [];
    return teaArray(collect(positions, this.budget), 'int');
  }

  /** The first position of `search` at or after `from`; -1 if there is none, or either is null. */
  findFirst(text: string | null, search: string | null, from: int = 0): int {
    return text == null || search == null ? -1 : indexOf(text, search, from, this.budget);
  }

  /** The last position of `search` at or before `from`; -1 if there is none, or either is null. */
  findLast(text: string | null, search: string | null, from?: int): int {
    return text == null || search == null ? -1 : lastIndexOf(text, search, from ?? text.length, this.budget);
  }

  /** The part from `from` up to `to`, or to the end. Null gives null. */
  substring(text: string | null, from: int, to?: int): string | null {
    if (text == null) return null;
    checkRange(from, to ?? text.length, text.length);
    return text.slice(from, to);
  }

  /** The text in lower case. Null gives null. */
  toLowerCase(text: string | null): string | null {
    return text && this.scanned(text.toLowerCase());
  }

  /** The text in upper case. Null gives null. */
  toUpperCase(text: string | null): string | null {
    return text && this.scanned(text.toUpperCase());
  }

  /** Without the spaces and control characters at either end. Null gives null. */
  trim(text: string | null): string | null {
    return text && trim(this.scanned(text));
  }

  /** Without the spaces and control characters at the start. Null gives null. */
  trimLeading(text: string | null): string | null {
    return text && trimStart(this.scanned(text));
  }

  /** Without the spaces and control characters at the end. Null gives null. */
  trimTrailing(text: string | null): string | null {
    return text && trimEnd(this.scanned(text));
  }

  /**
   * Replaces every `search`, or those that lie from `from` up to `to`. A null or empty `search`
   * changes nothing, but if `text` is null too, the result is `replacement`.
   */
  replace(
    text: string | null,
    search: string | null,
    replacement: string | null,
    from: int = 0,
    to?: int,
  ): string | null {
    return this.replaced(text, search, replacement, (whole, sought) =>
      positionsOf(whole.slice(0, Math.max(0, to ?? whole.length)), sought, from, this.budget),
    );
  }

  /**
   * Replaces each key of a map by its value, in one pass; the longest key wins at each position.
   * @name replace
   */
  replaceEach(text: string | null, replacements: Map<unknown, unknown>): string | null {
    const plain = (value: unknown): string => this.scanned(this.render.plainText(value));
    const pairs = Array.from(replacements, ([key, value]) => [plain(key), plain(value)] as const);
    return text && replaceKeys(text, pairs, this.budget);
  }

  /** Replaces the match that `findFirst` gives. Nulls are treated as by `replace`. */
  replaceFirst(
    text: string | null,
    search: string | null,
    replacement: string | null,
    from?: int,
  ): string | null {
    return this.replaced(text, search, replacement, () =>
      [this.findFirst(text, search, from)].filter((at) => at >= 0),
    );
  }

  /** Replaces the match that `findLast` gives. Nulls are treated as by `replace`. */
  replaceLast(
    text: string | null,
    search: string | null,
    replacement: string | null,
    from?: int,
  ): string | null {
    return this.replaced(text, search, replacement, () =>
      [this.findLast(text, search, from)].filter((at) => at >= 0),
    );
  }

  /** Replaces every match of a regular expression. `replacement` may hold `$1`, `${name}` and backslash escapes. */
  replaceAllRegex(text: string, regex: string, replacement: string): string {
    return replaceRegex(text, regex, replacement, Infinity, this.budget);
  }

  /** As `replaceAllRegex`, for the first match only. */
  replaceFirstRegex(text: string, regex: string, replacement: string): string {
    return replaceRegex(text, regex, replacement, 1, this.budget);
  }

  /**
   * Splits at each match of a regular expression. A positive `limit` caps the count of parts, and
   * the last keeps the rest. Empty parts at the end are dropped unless `limit` is given and not 0.
   */
  split(text: string, regex: string, limit: int = 0): TeaArray<string> {
    return stringArray(splitByRegex(text, regex, limit, this.budget), this.budget);
  }

  /** Splits at any of the characters in `delimiters`, with no empty parts. Null gives null. */
  tokenize(text: string | null, delimiters: string): TeaArray<string> | null {
    return text == null ? null : stringArray(tokensOf(text, delimiters, this.budget), this.budget);
  }

  /** Capitalises each word, puts the rest of it in lower case, and leaves one space between words. */
  capWords(text: string): string {
    const words = collect(tokensOf(text, WHITE_SPACE, this.budget), this.budget).map((word) => {
      const [first = ''] = word;
      return first.toUpperCase() + word.slice(first.length).toLowerCase();
    });
    return this.scanned(words.join(' '));
  }

  /**
   * Cuts into pieces of at most `width` characters. Each cut is before the last of `breaks` (by
   * default a space) that fits, which so starts the next piece; with none, it is at `width`.
   */
  splitString(text: string, width: int, breaks?: TeaArray<string>): TeaArray<string> {
    return stringArray(wrap(text, width, breaks ?? [' '], this.budget), this.budget);
  }

  private replaced(
    text: string | null,
    search: string | null,
    replacement: string | null,
    locate: (text: string, search: string) => Iterable<number>,
  ): string | null {
    if (text == null) return search == null ? replacement : null;
    return search
      ? replaceAt(text, locate(text, search), search.length, replacement ?? 'null', this.budget)
      : text;
  }
}
