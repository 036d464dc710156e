import { badPattern } from '../support/messages';

/** A run of one pattern letter, such as `yyyy`. */
export interface PatternField {
  readonly letter: string;
  readonly count: number;
}

const MAX_PATTERN_LENGTH = 1000;

/** A quote, quoted text, a run of one letter, or other text. */
const TOKEN = /''|'(?<quoted>(?:[^']|'')*)'?|(?<letter>[A-Za-z])\k<letter>*|[^'A-Za-z]+/g;

/**
 * Splits a date pattern into literal text and fields, and gives what `letters` makes of each field.
 * A letter that it lacks is an error, so that a pattern fails where it is given.
 */
export function readDatePattern<T>(
  pattern: string,
  letters: ReadonlyMap<string, T>,
): (string | (PatternField & { readonly meaning: T }))[] {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw badPattern('date pattern', pattern, `it is longer than ${MAX_PATTERN_LENGTH} characters`);
  }
  return Array.from(pattern.matchAll(TOKEN), ({ 0: token, groups }) => {
    const letter = groups?.letter;
    if (!letter) return (groups?.quoted ?? token).replaceAll("''", "'");
    const meaning = letters.get(letter);
    if (meaning) return { letter, count: token.length, meaning };
    throw badPattern('date pattern', pattern, `${letter} is not a pattern letter; quote it as '${letter}'`);
  });
}
