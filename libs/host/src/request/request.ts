import { randomUUID } from 'node:crypto';
import { unescape } from 'node:querystring';
import type { ActionRequest, ReleaseFiles, RequestCookie, Session, UploadedFile } from '@samovar/sdk';
import type { Charset } from '../response/charsets';
import { HttpError } from '../response/http-error';
import type { Address } from '../routing/mount';
import type { Services } from '../services';
import { SessionScope } from '../sessions/scope';
import type { Body } from './body';
import { parseCookies } from './cookies';
import type { Incoming } from './incoming';
import { parseJson } from './json';
import type { Origin } from './origin';
import { FORM_SEPARATORS, Parameters } from './parameters';

const NO_PARAMS = Object.freeze({});
const REQUEST_ID = /^[\w.:=/+-]{1,128}$/;

/** Splits a request's target into path and query. A proxy's form, `http://host/path`, loses its host. */
export function splitTarget(url: string): [path: string, query: string | null] {
  const target = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  const mark = target.indexOf('?');
  return mark < 0 ? [target, null] : [target.slice(0, mark), target.slice(mark + 1)];
}

/** A request, of which nothing is parsed until it is asked for. */
export class Request implements ActionRequest {
  method: string;
  readonly uri: string;
  readonly query: string | null;
  /** Null if the path leads outside the site. */
  address: Address | null = null;
  params: Readonly<Record<string, string>> = NO_PARAMS;
  /** Null until something asks for the session. */
  sessions: SessionScope | null = null;
  /** The response's status and headers have been sent. */
  isAnswered = false;
  private body: Body | null = null;
  private json: unknown;
  private parsed: Map<string, string[]> | null = null;
  private attributes: Map<string, unknown> | null = null;
  private origin: Origin | null = null;
  private user: string | null = null;
  private id: string | null = null;
  private controller: AbortController | null = null;

  constructor(
    readonly incoming: Incoming,
    private readonly services: Services,
    private readonly release: { readonly readable: ReleaseFiles },
  ) {
    this.method = incoming.method ?? 'GET';
    const target = splitTarget(incoming.url ?? '/');
    this.uri = target[0];
    this.query = target[1];
  }

  /** Returns the request's id, by which a visitor's report can be matched with the log. */
  getId(): string {
    const given = this.getHeader('x-request-id') ?? '';
    return (this.id ??= REQUEST_ID.test(given) ? given : randomUUID());
  }

  getReleaseFiles(): ReleaseFiles {
    return this.release.readable;
  }

  getSignal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal;
  }

  abort(name: 'AbortError' | 'TimeoutError', message: string): void {
    (this.controller ??= new AbortController()).abort(new DOMException(message, name));
  }

  receive(body: Body): void {
    this.body = body;
    // The form is parsed at once, so that an oversized one is refused before any of the site's code runs.
    this.parsed = this.decodeParameters();
  }

  parameters(): ReadonlyMap<string, string[]> {
    return (this.parsed ??= this.decodeParameters());
  }

  /** Returns the parameters of a spiderable path, then those of the query, then those of the form. */
  decodeParameters(charset?: Charset): Map<string, string[]> {
    const { address, query, body, services } = this;
    const parameters = new Parameters(services.settings['limits.parameters']);
    if (address?.embedded) parameters.parse(address.embedded, services.mount.separators, charset);
    if (query) parameters.parse(query, FORM_SEPARATORS, charset);
    if (body?.kind === 'form') {
      parameters.parse(body.bytes.toString('latin1'), FORM_SEPARATORS, charset ?? body.charset);
    } else if (body?.kind === 'multipart') {
      for (const [name, value] of body.fields) parameters.add(name, value);
    }
    return parameters.values;
  }

  getMethod(): string {
    return this.method;
  }

  getRequestURI(): string {
    return this.uri;
  }

  getContextPath(): string {
    return this.services.mount.contextPath;
  }

  getPathInfo(): string {
    return this.address?.path ?? this.uri;
  }

  getQueryString(): string | null {
    return this.query;
  }

  getParameter(name: string): string | null {
    return this.parameters().get(name)?.[0] ?? null;
  }

  getParameterValues(name: string): string[] | null {
    return this.parameters().get(name)?.slice() ?? null;
  }

  getParameterNames(): string[] {
    return [...this.parameters().keys()];
  }

  getHeader(name: string): string | null {
    const { rawHeaders } = this.incoming;
    const key = name.toLowerCase();
    const index = rawHeaders.findIndex((item, i) => i % 2 === 0 && item.toLowerCase() === key);
    return index < 0 ? null : rawHeaders[index + 1]!;
  }

  getHeaderNames(): string[] {
    const names = this.incoming.rawHeaders.filter((_, i) => i % 2 === 0);
    return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()];
  }

  getCookies(): RequestCookie[] {
    return parseCookies(this.incoming.headers.cookie);
  }

  getCookie(name: string): string | null {
    const cookie = this.getCookies().find((each) => each.getName() === name);
    return cookie ? unescape(cookie.getValue()) : null;
  }

  getJson(): unknown {
    if (this.body?.kind !== 'json') throw new HttpError(415, 'Send a body of type application/json.');
    return (this.json ??= parseJson(this.body.bytes));
  }

  getBody(): Uint8Array {
    return this.body && this.body.kind !== 'multipart' ? this.body.bytes : Buffer.alloc(0);
  }

  getFile(name: string): UploadedFile | null {
    return this.getFiles(name)[0] ?? null;
  }

  getFiles(name: string): UploadedFile[] {
    const files = this.body?.kind === 'multipart' ? this.body.files : [];
    return files.flatMap(([field, file]) => (field === name ? [file] : []));
  }

  getAttribute<T>(name: string): T | null {
    return (this.attributes?.get(name) ?? null) as T | null;
  }

  setAttribute(name: string, value: unknown): void {
    if (value == null) this.attributes?.delete(name);
    else (this.attributes ??= new Map()).set(name, value);
  }

  getAttributeNames(): string[] {
    return [...(this.attributes?.keys() ?? [])];
  }

  getSession(create?: true): Promise<Session>;
  getSession(create: boolean): Promise<Session | null>;
  getSession(create = true): Promise<Session | null> {
    return this.sessionScope().open(create);
  }

  getCsrfToken(): Promise<string> {
    return this.sessionScope().csrfToken();
  }

  sessionScope(): SessionScope {
    return (this.sessions ??= new SessionScope(this, this.services));
  }

  getScheme(): string {
    return this.getOrigin().scheme;
  }

  isSecure(): boolean {
    return this.getScheme() === 'https';
  }

  getServerName(): string {
    return this.getOrigin().serverName;
  }

  getServerPort(): number {
    return this.getOrigin().serverPort;
  }

  getRemoteAddr(): string {
    return this.getOrigin().remoteAddress;
  }

  getRemoteUser(): string | null {
    return this.user;
  }

  setRemoteUser(user: string | null): void {
    this.user = user;
  }

  private getOrigin(): Origin {
    return (this.origin ??= this.services.proxies.originOf(this.incoming));
  }
}
