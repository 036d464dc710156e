import type { CaseRules } from '../text/case';
import type { CharSet } from './syntax';

const ASCII_SIZE = 128;
const JAVA_WHITESPACE = '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000';

/** Precomputes a set's answers for ASCII, because most text is ASCII. */
export function tabulated(set: CharSet): CharSet {
  const answers = new Int8Array(ASCII_SIZE);
  return (codePoint) => {
    if (codePoint >= ASCII_SIZE) return set(codePoint);
    return (answers[codePoint] ||= set(codePoint) ? 1 : -1) === 1;
  };
}

export function not(set: CharSet): CharSet {
  return (codePoint) => !set(codePoint);
}

/** `members` is the inside of a JavaScript character class. */
function setOf(members: string): CharSet {
  const test = new RegExp(`[${members}]`, 'u');
  return tabulated((codePoint) => test.test(String.fromCodePoint(codePoint)));
}

export const isWordCharacter = setOf('\\p{L}\\p{Nd}_');
export const isJavaWhitespace = setOf(JAVA_WHITESPACE);
export const isLineTerminator = setOf('\\n\\r\\x85\\u2028\\u2029');
const isVerticalSpace = setOf('\\n-\\r\\x85\\u2028\\u2029');

/** Each class in ASCII, and under `(?U)`. */
const NAMED_CLASSES = new Map<string, readonly [ascii: string, unicode?: string]>([
  ['Lower', ['a-z', '\\p{Lowercase}']],
  ['Upper', ['A-Z', '\\p{Uppercase}']],
  ['Alpha', ['a-zA-Z', '\\p{Alphabetic}']],
  ['Digit', ['0-9', '\\p{Nd}']],
  ['Alnum', ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}']],
  ['Punct', ['!-/:-@[-`{-~', '\\p{P}']],
  ['Graph', ['!-~', '^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}']],
  ['Print', [' -~', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}']],
  ['Blank', [' \\t', '\\p{Zs}\\t']],
  ['Cntrl', ['\\0-\\x1f\\x7f', '\\p{Cc}']],
  ['XDigit', ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}']],
  ['Space', [' \\t-\\r', '\\p{White_Space}']],
  ['Word', ['\\w', '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}']],
  ['javaLowerCase', ['\\p{Lowercase}']],
  ['javaUpperCase', ['\\p{Uppercase}']],
  ['javaDigit', ['\\p{Nd}']],
  ['javaLetter', ['\\p{L}']],
  ['javaLetterOrDigit', ['\\p{L}\\p{Nd}']],
  ['javaSpaceChar', ['\\p{Z}']],
  ['javaWhitespace', [JAVA_WHITESPACE]],
  ['InBasicLatin', ['\\0-\\x7f']],
  ['InCombiningDiacriticalMarks', ['\\u0300-\\u036f']],
]);

/** The set that `\p{name}` means: a POSIX class, or a Unicode category, property or script. */
export function namedSet(name: string, unicode: boolean): CharSet | undefined {
  const named = NAMED_CLASSES.get(name);
  if (named) return setOf(unicode ? (named[1] ?? named[0]) : named[0]);
  const bare = /^(?:Is|(?:sc|script|gc|general_category)=)?(\w+)$/.exec(name)?.[1];
  if (!bare) return undefined;
  if (NAMED_CLASSES.has(bare)) return namedSet(bare, true);
  for (const property of [bare, `Script=${bare}`]) {
    try {
      return setOf(`\\p{${property}}`);
    } catch {
      // JavaScript has no such property.
    }
  }
  return undefined;
}

/** The set of `\d`, `\s`, `\w`, `\h` or `\v`; a capital letter gives the complement. */
export function shorthandSet(letter: string, unicode: boolean): CharSet | undefined {
  const lower = letter.toLowerCase();
  const name = { d: 'Digit', s: 'Space', w: 'Word', h: 'Blank' }[lower];
  const set = lower === 'v' ? isVerticalSpace : name && namedSet(name, unicode || lower === 'h');
  if (!set) return undefined;
  return letter === lower ? set : not(set);
}

export function ignoringCase(set: CharSet, { lower, upper }: CaseRules): CharSet {
  return (codePoint) => set(codePoint) || set(lower(codePoint)) || set(upper(codePoint));
}
