import type { Budget } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import type { Request } from '../../request/request';
import type { Charset } from '../../response/charsets';
import { NamedAttributes, RequestSession } from './attributes';
import { RequestCookies } from './cookies';
import { RequestHeaders } from './headers';
import { RequestParameters } from './parameters';

/**
 * The request that is being served.
 * @teaName org.teatrove.teaservlet.HttpContext.Request
 */
export class TemplateRequest {
  #parameters: RequestParameters | undefined;
  #cookies: RequestCookies | undefined;

  constructor(
    private readonly request: Request,
    private readonly budget: Budget,
    private readonly charset?: Charset,
  ) {}

  /** Such as `GET`. */
  get method(): string {
    return this.request.method;
  }

  /** `http` or `https`. */
  get scheme(): string {
    return this.request.getScheme();
  }

  /** Such as `HTTP/1.1`. */
  get protocol(): string {
    return `HTTP/${this.request.incoming.httpVersion}`;
  }

  /** The name in the `Host` header, which the visitor chooses. */
  get serverName(): string {
    return this.request.getServerName();
  }

  /** The port in the `Host` header. */
  get serverPort(): int {
    return this.request.getServerPort();
  }

  /** The visitor's address, looking past trusted proxies. */
  get remoteAddr(): string {
    return this.request.getRemoteAddr();
  }

  /** The same as `remoteAddr`: no name is looked up. */
  get remoteHost(): string {
    return this.remoteAddr;
  }

  /** The path as it was sent, without the query. */
  get requestURI(): string {
    return this.request.uri;
  }

  /** The query as it was sent, or null. */
  get queryString(): string | null {
    return this.request.query;
  }

  /** Where the site is mounted; empty at the root. */
  get contextPath(): string {
    return this.request.getContextPath();
  }

  /** Always empty. */
  get servletPath(): string {
    return '';
  }

  /** The decoded path within the site. */
  get pathInfo(): string {
    return this.request.getPathInfo();
  }

  /** Always null: logging in is the business of applications. */
  get authType(): string | null {
    return null;
  }

  /** The user that a filter has named, or null. */
  get remoteUser(): string | null {
    return this.request.getRemoteUser();
  }

  /** What the session cookie holds, or null. It is a secret, not to be printed. */
  get requestedSessionId(): string | null {
    return this.request.sessionScope().requestedId;
  }

  /** The parameters of the query and the form. */
  get parameters(): RequestParameters {
    const { request, charset } = this;
    if (this.#parameters) return this.#parameters;
    const values = charset ? request.decodeParameters(charset) : request.parameters();
    return (this.#parameters = new RequestParameters(values, this.budget));
  }

  /** The headers. */
  get headers(): RequestHeaders {
    return new RequestHeaders(this.request, this.budget);
  }

  /** The cookies. */
  get cookies(): RequestCookies {
    return (this.#cookies ??= new RequestCookies(this.request.getCookies(), this.budget));
  }

  /** What actions and filters have left for this request. */
  get attributes(): NamedAttributes {
    return new NamedAttributes(this.request);
  }

  /** Whether the session cookie names a live session. It starts none. */
  isRequestedSessionIdValid(): Promise<boolean> {
    return this.request.sessionScope().isRequestedIdValid();
  }

  /** The visitor's session, which this loads or starts. */
  async getSession(): Promise<RequestSession> {
    return new RequestSession(await this.request.getSession());
  }
}
