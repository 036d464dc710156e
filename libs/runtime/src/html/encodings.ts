import { unitAt } from '../values/code-points';

const NAMED_ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
]);

export function entity(char: string): string {
  return NAMED_ENTITIES.get(char) ?? `&#${char.charCodeAt(0)};`;
}

/**
 * Makes a replacer that tests for a match first. Most data needs no change, and a test is much cheaper than
 * a `replace` that finds nothing.
 */
export function replacing(pattern: RegExp, replacement: (found: string) => string): (text: string) => string {
  const probe = new RegExp(pattern, pattern.flags.replace('g', ''));
  return (text) => (probe.test(text) ? text.replace(pattern, replacement) : text);
}

/** A result that is built piece by piece takes many times its own memory until it is read. */
const LONGEST_BUILT_TEXT = 1024;

/** As `replacing`, for a pattern of single ASCII characters. A table spares `replace` its slow call for each one. */
export function replacingAscii(
  pattern: RegExp,
  replacement: (char: string) => string,
): (text: string) => string {
  const table = Array.from({ length: 128 }, (_, code) => {
    const char = String.fromCharCode(code);
    return char.search(pattern) === 0 ? replacement(char) : null;
  });
  const replaceLong = replacing(pattern, replacement);
  return (text) => {
    const { length } = text;
    if (length > LONGEST_BUILT_TEXT) return replaceLong(text);
    let result = '';
    let copied = 0;
    for (let i = 0; i < length; i++) {
      const code = unitAt(text, i);
      if (code >= 128 || table[code] === null) continue;
      result += text.slice(copied, i) + table[code]!;
      copied = i + 1;
    }
    return copied === 0 ? text : result + text.slice(copied);
  };
}

export const escapeHtml = replacing(/[&<>"']/g, entity);

const ESCAPED_CHARACTERS = new Map([...`&<>"'`].map((char) => [entity(char), char]));

/** Undoes `escapeHtml`. It decodes no other entity. */
export const unescapeHtml = replacing(/&(?:amp|lt|gt|quot|#39);/g, (found) => ESCAPED_CHARACTERS.get(found)!);

export const escapeUnquoted = replacingAscii(/[&<>"'`= \t\n\f\r]/g, entity);

/**
 * Encodes a `-` or `!` at either end of data in a comment, because it could join the author's own text to
 * form `-->` or `--!>`.
 */
export const escapeCommentEnds = replacing(/^[-!]|[-!]$/g, entity);

/** A lone surrogate would make `encodeURIComponent` throw. */
const mendSurrogates = replacing(/\p{Surrogate}/gu, () => '\ufffd');
const encodeMarks = replacing(/[!'()]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

export function percentEncode(text: string): string {
  return /^[\w.~-]*$/.test(text) ? text : encodeMarks(encodeURIComponent(mendSurrogates(text)));
}
