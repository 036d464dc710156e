import { Abort, Fault, Output, type Render } from '@samovar/runtime';
import type { ApplicationResponse, CookieOptions } from '@samovar/sdk';
import type { Locale } from '@samovar/stdlib';
import { stringifySetCookie } from 'cookie';
import { localeOf, requireTag } from '../messages/locale-tags';
import type { Request } from '../request/request';
import { PRIVATE } from './cache-control';
import { type ContentType, HTML, parseContentType } from './content-type';
import { checkHeaderName, headerValue, locationOf } from './headers';
import { HttpError } from './http-error';

/** A page not yet taken from its render, bytes ready to send, or an error whose page is still to be made. */
export type Content = Output | Buffer | HttpError;

interface Header {
  readonly name: string;
  readonly values: string[];
}

export const NO_BYTES = Buffer.alloc(0);

/** A page that set these could break the framing of its connection, or undo a safeguard. */
const HOST_HEADERS = new Set([
  'connection',
  'content-length',
  'keep-alive',
  'trailer',
  'transfer-encoding',
  'upgrade',
  'x-content-type-options',
  'x-samovar-release',
]);

const CONTENT_HEADERS = ['content-disposition', 'content-encoding', 'etag', 'last-modified', 'location'];

/** Thrown once the response has been decided, to stop the code that decided it. */
export class Ended extends Abort {}

/** What will be sent. It only collects: `send.ts` writes it. */
export class Response implements ApplicationResponse {
  status = 200;
  type: ContentType = HTML;
  /** The locale that templates start in, or null for the server's. */
  locale: Locale | null = null;
  /** By lower-case name. */
  headers: Map<string, Header> | null = null;
  content: Content = NO_BYTES;
  /** The render that is writing the content, while it runs. */
  render: Render | null = null;
  /** Set by `sendRedirect` and `sendError`, so that swallowing their exception changes nothing. */
  ended = false;

  /** Whether the content is a template's output that `getBody` has already escaped for `type`. */
  private isTypeFixed = false;

  /** @param owner turns a template's output into bytes */
  constructor(
    private readonly request: Request,
    private readonly owner: { takeOutput(output: Output): Buffer },
  ) {}

  getStatus(): number {
    return this.status;
  }

  setStatus(status: number): void {
    checkStatus(status);
    if (this.isOpen()) this.status = status;
  }

  getContentType(): string {
    return this.type.header;
  }

  setContentType(type: string): void {
    if (!this.isOpen()) return;
    const wanted = type.trim() === '' ? HTML : parseContentType(type);
    if (
      this.isTypeFixed &&
      (wanted.language !== this.type.language || wanted.charset !== this.type.charset)
    ) {
      throw new Fault('the page was escaped for its type when getBody() read it: set the type first');
    }
    this.type = wanted;
  }

  setLocale(tag: string): void {
    this.locale = localeOf(requireTag(tag));
  }

  getBody(): Buffer | null {
    if (this.isCommitted() || this.render || this.content instanceof HttpError) return null;
    if (this.content instanceof Output) {
      this.content = this.owner.takeOutput(this.content);
      this.isTypeFixed = true;
    }
    return this.content;
  }

  getHeader(name: string): string | null {
    const key = name.toLowerCase();
    if (key === 'content-type') return this.type.header;
    return (
      this.valuesOf(key)[0] ?? (key === 'cache-control' && this.request.sessions?.isUsed ? PRIVATE : null)
    );
  }

  /** The values that the site's code has given a header, by its name in lower case. */
  valuesOf(key: string): readonly string[] {
    return this.headers?.get(key)?.values ?? [];
  }

  setHeader(name: string, value: string | number | Date | null): void {
    const key = checkHeaderName(name).toLowerCase();
    if (key === 'content-type') return this.setContentType(String(value ?? ''));
    if (this.isOpen()) this.headers?.delete(key);
    if (value != null) this.addHeader(name, value);
  }

  addHeader(name: string, value: string | number | Date): void {
    const key = checkHeaderName(name).toLowerCase();
    if (key === 'content-type') return this.setContentType(String(value));
    if (!this.isOpen() || HOST_HEADERS.has(key)) return;
    const header = (this.headers ??= new Map<string, Header>()).get(key) ?? { name, values: [] };
    header.values.push(headerValue(value, key));
    this.headers.set(key, header);
  }

  setCookie(name: string, value: string, options: CookieOptions = {}): void {
    const {
      path = this.request.getContextPath() || '/',
      httpOnly = true,
      secure = this.request.isSecure(),
      sameSite = 'lax',
      maxAge,
      domain,
    } = options;
    const cookie = { name, value, path, httpOnly, secure, sameSite, maxAge, domain };
    this.addHeader('Set-Cookie', stringifySetCookie(cookie));
  }

  sendRedirect(url: string): never {
    this.redirect(302, url);
    return this.end();
  }

  sendError(status: number, message?: string): never {
    this.refuse(new HttpError(status, message));
    return this.end();
  }

  isCommitted(): boolean {
    return this.request.isAnswered;
  }

  redirect(status: number, url: string): void {
    this.restart();
    this.setStatus(status);
    this.setHeader('Location', locationOf(url, this.request.getRequestURI()));
  }

  refuse(error: HttpError): void {
    const location = this.getHeader('location');
    this.restart();
    this.setStatus(error.status);
    if (error.status < 400) this.setHeader('Location', location);
    this.replace(error);
  }

  /** Drops the content so far. Once part of it has been sent, nothing else can follow. */
  replace(content: Content): void {
    if (this.ended) return;
    if (this.content instanceof Output) this.content.discard();
    this.content = this.isCommitted() ? NO_BYTES : content;
    this.isTypeFixed = false;
  }

  /** Forgets the content and all that describes it. Other headers, such as cookies, stay. */
  restart(): void {
    this.replace(NO_BYTES);
    if (!this.isOpen()) return;
    this.status = 200;
    this.type = HTML;
    for (const name of CONTENT_HEADERS) this.headers?.delete(name);
  }

  /** Makes the running template, if any, stop at its next step. */
  stopRender(): void {
    this.render?.budget.stop(new Ended());
    this.render = null;
  }

  private isOpen(): boolean {
    return !this.isCommitted() && !this.ended;
  }

  private end(): never {
    this.ended = true;
    this.stopRender();
    throw new Ended();
  }
}

function checkStatus(status: number): void {
  if (Number.isInteger(status) && status >= 200 && status <= 599) return;
  throw new Fault(`${status} is not a status for a response: use 200 to 599`);
}
