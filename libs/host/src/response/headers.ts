import { Fault, isDate } from '@samovar/runtime';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

export function checkHeaderName(name: string): string {
  if (!TOKEN.test(name)) throw new Fault(`${JSON.stringify(name.slice(0, 80))} is not a header name`);
  return name;
}

/** A value that stays one line of one header, whatever it holds. */
export function headerValue(value: string | number | Date): string {
  if (isDate(value)) return value.toUTCString();
  return String(value)
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[^ -\xff]+/g, percentEncode)
    .trim();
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
