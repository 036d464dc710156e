import { type TeaArray, type byte, checkIndex } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { digitValue, isDigit } from '../text/characters';
import { encodeText, restrictTo, toByteArray } from '../text/charsets';

function firstCharacter(text: string): string {
  return String.fromCodePoint(text.codePointAt(checkIndex(0, text.length))!);
}

/** @application StringApplication */
export class CharacterFunctions extends BuiltIns {
  /** Whether the first character is a digit, in any script. Fails on an empty text. */
  isDigit(text: string): boolean {
    return isDigit(firstCharacter(text));
  }

  /** Whether the first character is a letter, in any script. Fails on an empty text. */
  isLetter(text: string): boolean {
    return /\p{L}/u.test(firstCharacter(text));
  }

  /** Whether the first character is a letter or a digit. Fails on an empty text. */
  isLetterOrDigit(text: string): boolean {
    return this.isLetter(text) || this.isDigit(text);
  }

  /** The value of the first character as a digit in this radix, or -1. */
  digit(text: string, radix: int): int {
    return digitValue(firstCharacter(text), radix);
  }

  /**
   * The text as signed bytes in UTF-8, ISO-8859-1, US-ASCII, UTF-16, UTF-16BE or UTF-16LE.
   * A character that the charset lacks becomes `?`.
   */
  getBytes(text: string, charset: string): TeaArray<byte> {
    return toByteArray(encodeText(text, charset, this.budget), this.budget);
  }

  /** The text with `?` for each character that the charset lacks. */
  convertToEncoding(text: string, charset: string): string {
    return restrictTo(text, charset, this.budget);
  }
}
