import { findKey } from './catalogue';

const MASK = '********';
const SECRET_NAME =
  /pass(w(or)?d|phrase)?(?![a-z])|password|pwd|secret|token|credential|salt|(^|[._-])auth$/i;
const KEY_NAME = /(^|[._-]|api|access|private)key$|[a-z]Key$|_KEY$/;

/**
 * A value as it may be shown: hidden if its key is declared secret or, being an application's, is named
 * like a secret; else with any password inside a URL or connection string hidden.
 */
export function maskValue(name: string, value: string): string {
  const match = findKey(name);
  const freeForm = !match || match.pattern.endsWith('**');
  const secret = match?.key.secret || (freeForm && (SECRET_NAME.test(name) || KEY_NAME.test(name)));
  return secret && value !== '' ? MASK : maskUrl(value);
}

/** Hides the credentials in `scheme://user:password@host` and in `?password=...`. */
export function maskUrl(text: string): string {
  return text
    .replace(/\S+/g, maskPassword)
    .replace(/(:\/\/)[^:/@\s]+@/g, `$1${MASK}@`)
    .replace(/((?:password|pwd|secret|token|key)=)[^&;\s]+/gi, `$1${MASK}`);
}

/** A password may itself hold an `@`, so it runs to the last one. */
function maskPassword(word: string): string {
  const end = word.lastIndexOf('@') + 1;
  return word.slice(0, end).replace(/(:\/\/[^:/@]*:).*@/, `$1${MASK}@`) + word.slice(end);
}
