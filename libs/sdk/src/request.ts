import type { ReleaseFiles } from './files';
import type { Session } from './session';

/** A visitor's request. Its body has been read before any of your code runs. */
export interface ApplicationRequest {
  /** In upper case. A form's `_method` field turns a POST into a PUT, PATCH or DELETE. */
  getMethod(): string;

  /** The path as it was sent, with the context path and without the query. */
  getRequestURI(): string;

  /** Where the site is mounted, such as `/shop`; empty at the root. */
  getContextPath(): string;

  /** The decoded path within the site. */
  getPathInfo(): string;

  /** As it was sent, without the `?`. */
  getQueryString(): string | null;

  /** The first value from the query, or else from a form. */
  getParameter(name: string): string | null;

  /** Every value in order; null if there is none. */
  getParameterValues(name: string): string[] | null;

  getParameterNames(): string[];

  /** The first header of this name, in any letter case. */
  getHeader(name: string): string | null;

  getHeaderNames(): string[];

  /** In the order sent, not decoded. */
  getCookies(): RequestCookie[];

  /** The value of the first cookie of this name, percent-decoded as `setCookie` encoded it. */
  getCookie(name: string): string | null;

  /** The parsed body. Ends the request with 415 if it is not JSON, or with 400 if it is malformed. */
  getJson(): unknown;

  /** The body's bytes; empty for a multipart form. */
  getBody(): Uint8Array;

  /** The first file that a multipart form sent in this field. */
  getFile(name: string): UploadedFile | null;

  getFiles(name: string): UploadedFile[];

  /** Attributes last for this request. Templates read them as `getRequest().attributes[name]`. */
  getAttribute<T = unknown>(name: string): T | null;

  /** Null or undefined removes it. */
  setAttribute(name: string, value: unknown): void;

  getAttributeNames(): string[];

  /** Loads the visitor's session, or starts one. The request ends with 503 if the store is away. */
  getSession(create?: true): Promise<Session>;
  /** With `false`, gives null rather than start a session. */
  getSession(create: boolean): Promise<Session | null>;

  /** The token that this visitor's forms must send as `_csrf`. Starts a session. */
  getCsrfToken(): Promise<string>;

  /** `http` or `https`, as the visitor sees it when the request came through a trusted proxy. */
  getScheme(): string;

  isSecure(): boolean;

  getServerName(): string;

  getServerPort(): number;

  /** The visitor's address, looking past trusted proxies. */
  getRemoteAddr(): string;

  /** What a filter gave to `setRemoteUser`. */
  getRemoteUser(): string | null;

  /** Names the visitor for the rest of this request, as `getRequest().remoteUser` in templates. */
  setRemoteUser(user: string | null): void;

  /**
   * Fires when the answer is no longer wanted: with an `AbortError` when the client has gone, and with a
   * `TimeoutError` at `limits.wallTime`. Pass it to `fetch` and to whatever else can be cancelled.
   */
  getSignal(): AbortSignal;

  /** The readable files of the release that this request runs on. */
  getReleaseFiles(): ReleaseFiles;
}

export interface RequestCookie {
  getName(): string;
  getValue(): string;
}

export interface UploadedFile {
  /** As the visitor's browser gave it, without folders. Never use it as a path. */
  readonly filename: string;
  readonly contentType: string;
  readonly bytes: Uint8Array;
}
