import { type Budget, type TeaArray, teaArray } from '@samovar/runtime';
import type { RequestCookie, int } from '@samovar/sdk';

/**
 * A cookie that the browser sent, or one to send to it. A browser sends only name and value.
 * @teaName javax.servlet.http.Cookie
 */
export class HttpCookie {
  /** The name. */
  readonly name: string;
  /** The value, not decoded. */
  value: string;
  /** Its life in seconds; negative until the browser closes. */
  maxAge: int = -1;
  /** The path under which the browser sends it. */
  path: string | null = null;
  /** The domain that gets it; null for this host alone. */
  domain: string | null = null;
  /** Whether it travels only over HTTPS. */
  secure: boolean = false;
  /** Whether it is hidden from scripts. */
  httpOnly: boolean = false;

  constructor(name: string, value: string) {
    this.name = name;
    this.value = value;
  }

  /** Sets the value. */
  setValue(value: string): void {
    this.value = value;
  }

  /** Sets its life in seconds. */
  setMaxAge(seconds: int): void {
    this.maxAge = seconds;
  }

  /** Sets the path. */
  setPath(path: string | null): void {
    this.path = path;
  }

  /** Sets the domain. */
  setDomain(domain: string | null): void {
    this.domain = domain;
  }

  /** Keeps it to HTTPS. */
  setSecure(secure: boolean): void {
    this.secure = secure;
  }

  /** Hides it from scripts. */
  setHttpOnly(httpOnly: boolean): void {
    this.httpOnly = httpOnly;
  }

  /** `name=value`. */
  toString(): string {
    return `${this.name}=${this.value}`;
  }
}

/** The cookies of a request. */
export class RequestCookies {
  constructor(
    private readonly cookies: readonly RequestCookie[],
    private readonly budget: Budget,
  ) {}

  /** All of them in order, or null if there are none. */
  get all(): TeaArray<HttpCookie> | null {
    this.budget.tick(this.cookies.length);
    return this.cookies.length === 0 ? null : teaArray(this.cookies.map(toBean), 'javax.servlet.http.Cookie');
  }

  /** The last cookie of exactly this name, or null. Written `cookies[name]`. */
  get(name: string | null): HttpCookie | null {
    this.budget.charge(this.cookies.length);
    const cookie = this.cookies.findLast((each) => each.getName() === name);
    return cookie ? toBean(cookie) : null;
  }
}

function toBean(cookie: RequestCookie): HttpCookie {
  return new HttpCookie(cookie.getName(), cookie.getValue());
}
