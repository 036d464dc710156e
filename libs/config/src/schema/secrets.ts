import { findKey } from './catalogue';

const MASK = '********';
const SECRET_NAME =
  /pass(w(or)?d|phrase)?(?![a-z])|password|pwd|secret|token|credential|salt|(^|[._-])auth$/i;
const KEY_NAME = /(^|[._-]|api|access|private)key$|[a-z]Key$|_KEY$/;
/** A password in a URL or a connection string, a private key, and tokens that their issuers give a prefix. */
const SECRET_VALUE =
  /:\/\/[^:/@\s]*:[^@\s]+@|(password|pwd|secret|token|key)=[^&;\s]|PRIVATE KEY|\b(AKIA|[sr]k_live_|gh[pos]_|xox[bp]-)[\w-]{12}/i;

/**
 * A value as it may be shown: hidden if its key is declared secret or, being an application's, is named
 * like a secret; else with any password inside a URL or connection string hidden.
 */
export function maskValue(name: string, value: string): string {
  return isSecret(name) && value !== '' ? MASK : maskUrl(value);
}

/** Whether a value, as a file has it, seems to hold a secret instead of naming a variable for it. */
export function hasLiteralSecret(name: string, written: string): boolean {
  // A variable's default is as literal as any other text.
  const literal = written.replace(/\$\{[^}:]*(?::([^}]*))?\}/g, '$1').trim();
  if (SECRET_VALUE.test(literal)) return true;
  const isSetting = /^(true|false|\d{0,5}[a-z]{0,2}|https?:[^@?]*)$/i.test(literal);
  return isSecret(name) && !isSetting && !/\$\{[^}:]*:?\}/.test(written);
}

function isSecret(name: string): boolean {
  const match = findKey(name);
  const freeForm = !match || match.pattern.endsWith('**');
  return match?.key.secret || (freeForm && (SECRET_NAME.test(name) || KEY_NAME.test(name)));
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
