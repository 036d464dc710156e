import { Fault, isDate } from '@samovar/runtime';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const PRINTABLE_ASCII = /^[ -~]*$/;
const FILENAME = /(?<=^|[;\s])filename\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/i;

export function checkHeaderName(name: string): string {
  if (!TOKEN.test(name)) throw new Fault(`${JSON.stringify(name.slice(0, 80))} is not a header name`);
  return name;
}

/** A value that stays one line of one header, whatever it holds. `key` is the header's name in lower case. */
export function headerValue(value: string | number | Date, key = ''): string {
  if (isDate(value)) return value.toUTCString();
  const text = String(value);
  if (PRINTABLE_ASCII.test(text)) return text.trim();
  const encoded =
    key === 'content-disposition' ? asciiDisposition(text) : isJson(text) ? asciiJson(text) : text;
  return encoded
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[^ -\xff]+/g, percentEncode)
    .trim();
}

/**
 * Gives a file name beyond ASCII as RFC 6266 asks: `filename="resume.csv"; filename*=UTF-8''r%C3%A9sum%C3%A9.csv`.
 * Nothing else beyond ASCII is left either, since Node throws on it in this one header.
 */
function asciiDisposition(text: string): string {
  const hasEncodedName = /;\s*filename\*\s*=/i.test(text);
  return text
    .replace(/\p{Cc}/gu, ' ')
    .replace(FILENAME, (whole, quoted: string | undefined, bare: string) => {
      const name = quoted?.replace(/\\(.)/g, '$1') ?? bare.trim();
      if (PRINTABLE_ASCII.test(name)) return whole;
      // Accents are taken off their letters, so that the plain name stays readable.
      const plain = name
        .normalize('NFD')
        .replace(/\p{M}/gu, '')
        .replace(/[^ -~]|["\\%]/gu, '_');
      const encoded = `; filename*=UTF-8''${name.replace(/[^\w!#$&+.^`|~-]+/g, percentEncode)}`;
      return `filename="${plain}"${hasEncodedName ? '' : encoded}`;
    })
    .replace(/[^ -~]+/g, percentEncode);
}

function isJson(text: string): boolean {
  try {
    return /^\s*["[{]/.test(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** In JSON such characters can stand only within strings, where `\uXXXX` means the same. */
function asciiJson(json: string): string {
  return json.replace(/[\x7f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Every byte of the text's UTF-8 as `%XX`. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/**
 * A redirect's `Location`. A relative URL is resolved against the request's path and stays without
 * a host, so that neither the `Host` header nor the path can send a visitor elsewhere.
 */
export function locationOf(url: string, requestPath: string): string {
  const encoded = url.replace(/[^!-~]+|["<>\\]/g, percentEncode);
  if (/^(?:[a-z][a-z\d+.-]*:|\/)/i.test(encoded)) return encoded;
  const { pathname, search, hash } = new URL(encoded, `http://site${localPath(requestPath)}`);
  return localPath(pathname) + search + hash;
}

/** A path with exactly one slash in front: with two, a browser would read a host. */
export function localPath(path: string): string {
  return path.replace(/^[/\\]*/, '/');
}
