/** The response being made. It is buffered, so status and headers can change until it is sent. */
export interface ApplicationResponse {
  getStatus(): number;

  setStatus(status: number): void;

  getContentType(): string;

  /** Text is sent as UTF-8 unless this names another charset. */
  setContentType(type: string): void;

  /**
   * Sets the locale, such as `pt-BR`, in which templates start from here on, the error page included. It is as if
   * each began with `setLocale`.
   */
  setLocale(tag: string): void;

  /**
   * The content so far, for a filter to read after `next()`. It is null for an error, whose page is made after
   * the filters have run, and once `flushBuffer()` has sent part of the content.
   */
  getBody(): Buffer | null;

  /** Once the session has been used, `Cache-Control` is `private, no-cache` until it is set. */
  getHeader(name: string): string | null;

  /** Replaces the header; null removes it. A line break in the value becomes a space. */
  setHeader(name: string, value: string | number | Date | null): void;

  /** Adds a value to those that the header has. */
  addHeader(name: string, value: string | number | Date): void;

  /** The value is percent-encoded; `request.getCookie` decodes it. */
  setCookie(name: string, value: string, options?: CookieOptions): void;

  /** Ends the request with a redirect, by throwing. Catching that does not undo it. */
  sendRedirect(url: string): never;

  /** Ends the request with the error page for `status`, by throwing. The visitor sees `message`. */
  sendError(status: number, message?: string): never;

  /** Whether `flushBuffer()` has sent the status and headers, after which changes are ignored. */
  isCommitted(): boolean;
}

export interface CookieOptions {
  /** In seconds; 0 deletes the cookie. If unset, it lasts until the browser closes. */
  readonly maxAge?: number;
  /** By default the context path, or `/`. */
  readonly path?: string;
  readonly domain?: string;
  /** By default true. */
  readonly httpOnly?: boolean;
  /** By default, whether the request is secure. */
  readonly secure?: boolean;
  /** By default `lax`. */
  readonly sameSite?: 'strict' | 'lax' | 'none';
}
