import { type TeaArray, checkIndex, compareStrings } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { checkPosition, checkRange } from '../support/ranges';
import { characterOf, valueText } from '../text/char-arrays';
import { indexOf, lastIndexOf } from '../text/search';
import type { StringBuilder } from '../values/string-builder';

/** @membersOf java.lang.StringBuilder */
export class StringBuilderMembers extends BuiltIns {
  /** Adds the unformatted text of `value` at the end, and gives the builder. */
  append(builder: StringBuilder, value: unknown): StringBuilder {
    return this.insert(builder, builder.text.length, value);
  }

  /**
   * Adds the part of a text from `from` up to `to`.
   * @name append
   */
  appendPart(builder: StringBuilder, text: string, from: int, to: int): StringBuilder {
    return this.insertPart(builder, builder.text.length, text, from, to);
  }

  /**
   * Adds `count` characters of what `toCharArray` gave.
   * @name append
   */
  appendCharacters(
    builder: StringBuilder,
    characters: TeaArray<string>,
    from: int,
    count: int,
  ): StringBuilder {
    return this.insertCharacters(builder, builder.text.length, characters, from, count);
  }

  /** Adds the character that has this code. */
  appendCodePoint(builder: StringBuilder, codePoint: int): StringBuilder {
    return this.append(builder, characterOf(codePoint));
  }

  /** As `append`, at `index`. */
  insert(builder: StringBuilder, index: int, value: unknown): StringBuilder {
    builder.insertText(index, valueText(value, this.render), this.render);
    return builder;
  }

  /** @name insert */
  insertPart(builder: StringBuilder, index: int, text: string, from: int, to: int): StringBuilder {
    checkRange(from, to, text.length);
    return this.insert(builder, index, text.slice(from, to));
  }

  /** @name insert */
  insertCharacters(
    builder: StringBuilder,
    index: int,
    characters: TeaArray<string>,
    from: int,
    count: int,
  ): StringBuilder {
    return this.insertPart(builder, index, valueText(characters, this.render), from, from + count);
  }

  /** Replaces the part from `from` up to `to`, which may lie past the end, and gives the builder. */
  replace(builder: StringBuilder, from: int, to: int, replacement: string): StringBuilder {
    const text = this.scanned(builder.text);
    checkRange(from, Math.min(to, text.length), text.length);
    this.budget.allowString(from + replacement.length + Math.max(0, text.length - to));
    builder.text = text.slice(0, from) + replacement + text.slice(to);
    return builder;
  }

  /** Removes the part from `from` up to `to`, which may lie past the end, and gives the builder. */
  delete(builder: StringBuilder, from: int, to: int): StringBuilder {
    return this.replace(builder, from, to, '');
  }

  /** Removes one UTF-16 unit, and gives the builder. */
  deleteCharAt(builder: StringBuilder, index: int): StringBuilder {
    return this.delete(builder, checkIndex(index, builder.text.length), index + 1);
  }

  /** Replaces the UTF-16 unit at `index`. */
  setCharAt(builder: StringBuilder, index: int, character: string): void {
    this.replace(builder, checkIndex(index, builder.text.length), index + 1, character);
  }

  /** Cuts the text to this length, or fills it up with `\0`. */
  setLength(builder: StringBuilder, length: int): void {
    this.budget.allowString(checkPosition(length, Infinity));
    builder.text = this.scanned(builder.text.slice(0, length).padEnd(length, '\0'));
  }

  /** The character at `index`, as a string. */
  charAt(builder: StringBuilder, index: int): string {
    return this.substring(builder, checkIndex(index, builder.text.length), index + 1);
  }

  /** The code of the character at `index`. */
  codePointAt(builder: StringBuilder, index: int): int {
    return this.scanned(builder.text).codePointAt(checkIndex(index, builder.text.length))!;
  }

  /** The part from `from` up to `to`, or to the end. */
  substring(builder: StringBuilder, from: int, to?: int): string {
    const text = this.scanned(builder.text);
    checkRange(from, to ?? text.length, text.length);
    return text.slice(from, to);
  }

  /** As `substring`. */
  subSequence(builder: StringBuilder, from: int, to: int): string {
    return this.substring(builder, from, to);
  }

  /** The first position of `search` at or after `from`, or -1. */
  indexOf(builder: StringBuilder, search: string, from: int = 0): int {
    return indexOf(this.scanned(builder.text), search, from, this.budget);
  }

  /** The last position of `search` at or before `from`, or -1. */
  lastIndexOf(builder: StringBuilder, search: string, from?: int): int {
    return lastIndexOf(this.scanned(builder.text), search, from ?? builder.text.length, this.budget);
  }

  /** As for strings. */
  compareTo(builder: StringBuilder, other: StringBuilder): int {
    return compareStrings(this.scanned(builder.text), other.text);
  }

  /** The count of UTF-16 units so far. */
  length(builder: StringBuilder): int {
    return builder.text.length;
  }

  /** Whether the length is 0. */
  isEmpty(builder: StringBuilder): boolean {
    return builder.text === '';
  }
}
