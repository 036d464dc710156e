import { HttpError } from '../response/http-error';

/**
 * The deepest nesting allowed. Real data needs far less, and much more could overflow the stack of code that
 * walks it.
 */
const MAX_DEPTH = 64;

const [QUOTE, BACKSLASH] = [0x22, 0x5c];
/** With this bit set, `[` is `{` and `]` is `}`. */
const CURLY_BIT = 0x20;
const [OPENER, CLOSER] = [0x7b, 0x7d];

/** @throws HttpError */
export function parseJson(bytes: Buffer): unknown {
  if (isTooDeep(bytes)) throw new HttpError(400, `JSON may be nested ${MAX_DEPTH} deep.`);
  try {
    // Code that copies `__proto__` from one object to another would change a prototype.
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes), (key, value: unknown) =>
      key === '__proto__' ? undefined : value,
    );
  } catch {
    throw new HttpError(400, 'The body is not valid JSON.');
  }
}

function isTooDeep(bytes: Buffer): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i]!;
    if (byte === QUOTE) inString = !inString;
    else if (inString) i += byte === BACKSLASH ? 1 : 0;
    else if ((byte | CURLY_BIT) === CLOSER) depth--;
    else if ((byte | CURLY_BIT) === OPENER && ++depth > MAX_DEPTH) return true;
  }
  return false;
}
