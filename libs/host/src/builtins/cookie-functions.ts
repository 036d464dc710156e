import type { TeaArray, byte } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { stringifySetCookie } from 'cookie';
import { percentEncode } from '../response/headers';
import { HttpCookie } from './beans/cookies';
import { HttpFunctions } from './http-functions';

type Value = string | TeaArray<byte>;
/** What may follow the age: whether to use base64, or a domain, a path and then that. */
type Rest = [base64?: boolean] | [domain: string | null, path: string | null, base64?: boolean];

/**
 * Reads and sets cookies. The application's `init.domain`, `init.path` and `init.isSecure` are the
 * defaults of each cookie.
 * @application CookieApplication
 * @optional
 */
export class CookieFunctions extends HttpFunctions {
  /**
   * The first cookie of this name, or null.
   * @param base64 Whether to decode its value.
   */
  getCookie(name: string, base64?: boolean): HttpCookie | null {
    const cookies = this.exchange.request.getCookies();
    this.budget.tick(cookies.length);
    const value = cookies.find((cookie) => cookie.getName() === name)?.getValue();
    if (value === undefined) return null;
    return new HttpCookie(name, base64 ? Buffer.from(value, 'base64').toString() : value);
  }

  /** Sets a cookie for `maxAge` seconds; if that is negative, until the browser closes. Bytes go as base64. */
  setCookie(name: string, value: string, maxAge: int, base64?: boolean): void;
  setCookie(name: string, value: string, maxAge: int, domain: string | null, path: string | null): void;
  setCookie(
    name: string,
    value: string,
    maxAge: int,
    domain: string | null,
    path: string | null,
    base64: boolean,
  ): void;
  setCookie(name: string, value: TeaArray<byte>, maxAge: int): void;
  setCookie(
    name: string,
    value: TeaArray<byte>,
    maxAge: int,
    domain: string | null,
    path: string | null,
  ): void;
  setCookie(name: string, value: Value, maxAge: int, ...rest: Rest): void {
    this.sendCookie(this.make(name, value, maxAge, rest));
  }

  /** Makes a cookie as `setCookie` does, to be changed and then set. */
  createCookie(name: string, value: string, maxAge: int, base64?: boolean): HttpCookie;
  createCookie(
    name: string,
    value: string,
    maxAge: int,
    domain: string | null,
    path: string | null,
  ): HttpCookie;
  createCookie(
    name: string,
    value: string,
    maxAge: int,
    domain: string | null,
    path: string | null,
    base64: boolean,
  ): HttpCookie;
  createCookie(name: string, value: TeaArray<byte>, maxAge: int): HttpCookie;
  createCookie(
    name: string,
    value: TeaArray<byte>,
    maxAge: int,
    domain: string | null,
    path: string | null,
  ): HttpCookie;
  createCookie(name: string, value: Value, maxAge: int, ...rest: Rest): HttpCookie {
    return this.make(name, value, maxAge, rest);
  }

  /**
   * Sets a cookie that `createCookie` made.
   * @name setCookie
   */
  sendCookie({ name, value, maxAge, domain, path, secure, httpOnly }: HttpCookie): void {
    const lifetime = maxAge < 0 ? {} : { maxAge };
    const cookie = { name, value: this.scanned(value), domain: domain ?? undefined, path: path ?? undefined };
    const header = stringifySetCookie({ ...cookie, ...lifetime, secure, httpOnly }, { encode: protect });
    this.exchange.response.addHeader('Set-Cookie', header);
  }

  /** Tells the browser to drop a cookie. */
  clearCookie(name: string): void;
  clearCookie(name: string, domain: string | null, path: string | null): void;
  clearCookie(name: string, domain: string | null = null, path: string | null = null): void {
    this.setCookie(name, '', 0, domain, path);
  }

  private make(name: string, value: Value, maxAge: number, rest: Rest): HttpCookie {
    const defaults = this.exchange.services.cookieDefaults;
    const [domain, path] = rest.map((item) => (typeof item === 'string' ? item.trim() : ''));
    const isBase64 = typeof value !== 'string' || rest.at(-1) === true;
    this.budget.charge(value.length);
    const cookie = new HttpCookie(name, isBase64 ? Buffer.from(value).toString('base64') : value);
    cookie.maxAge = maxAge;
    cookie.domain = domain || defaults.domain;
    cookie.path = path || defaults.path;
    cookie.secure = defaults.isSecure;
    return cookie;
  }
}

/** Leaves a value as it is where a cookie can hold it, since `getCookie` decodes nothing. */
function protect(value: string): string {
  return value.replace(/[^!-~]+|[";\\]/g, percentEncode);
}
