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
function replacing(pattern: RegExp, replacement: (found: string) => string): (text: string) => string {
  const probe = new RegExp(pattern, pattern.flags.replace('g', ''));
  return (text) => (probe.test(text) ? text.replace(pattern, replacement) : text);
}

export const escapeHtml = replacing(/[&<>"']/g, entity);

export const escapeUnquoted = replacing(/[&<>"'`= \t\n\f\r]/g, entity);

/**
 * Escapes data for an HTML comment. A `-` or `!` at either end is encoded, because it could join the author's
 * own text to form `-->` or `--!>`.
 */
export function escapeComment(text: string): string {
  return escapeHtml(text).replace(/^[-!]|[-!]$/g, entity);
}

export function scriptEscape(char: string): string {
  const first = `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return char.length > 1 ? first + scriptEscape(char.slice(1)) : first;
}

const DECIMAL_NUMBER = /^-?\d+(?:\.\d+)?$/;

/**
 * Escapes data for a script. The result means the same inside any kind of JavaScript string, a regular
 * expression or JSON. Anywhere else it is one word, one number or a syntax error, so the escaper need not
 * parse the script to learn which of these it is in.
 */
export function escapeScript(text: string): string {
  return DECIMAL_NUMBER.test(text) ? text : text.replace(/[^\p{L}\p{N}_]/gu, scriptEscape);
}

/** Keeps the JSON's structure and encodes its strings, so it is harmless even between quotes. */
export function escapeJsonInScript(json: string): string {
  return json.replace(
    /"[^"\\]*(?:\\.[^"\\]*)*"/g,
    (string) => `"${escapeScript(JSON.parse(string) as string)}"`,
  );
}

export function styleEscape(char: string): string {
  return `\\${char.charCodeAt(0).toString(16)} `;
}

/**
 * Escapes data for CSS. The characters of colours, lengths and names stay, and any that could end a value,
 * string or rule are escaped.
 */
export const escapeStyle = replacing(/[^\w #%.,\-\u0080-\uffff]/g, styleEscape);

/** A lone surrogate would make `encodeURIComponent` throw. */
const mendSurrogates = replacing(/\p{Surrogate}/gu, () => '\ufffd');
const encodeMarks = replacing(/[!'()]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

export function percentEncode(text: string): string {
  return /^[\w.~-]*$/.test(text) ? text : encodeMarks(encodeURIComponent(mendSurrogates(text)));
}

/**
 * Encodes a slash that follows the author's own. Otherwise `href="/<% path %>"` could become
 * `//example.com`, which names another host.
 */
export const escapeLeadingSlash = replacing(/^[\t\n\r]*[/\\]/, percentEncode);
