import type { Fault, Output, Program } from '@samovar/runtime';
import type { LogFields } from '@samovar/sdk';
import type { ServerResponse } from 'node:http';
import type { RequestReport } from '../api';
import type { Share } from '../overload/memory-budget';
import type { ReleaseContents } from '../release/contents';
import type { Incoming } from '../request/incoming';
import { Request } from '../request/request';
import { UTF_8 } from '../response/charsets';
import { HttpError } from '../response/http-error';
import { BufferedOutgoing, type Outgoing } from '../response/outgoing';
import { Response } from '../response/response';
import type { MappedFilter } from '../routing/route-table';
import type { Router } from '../routing/router';
import type { Services } from '../services';
import { reportBlockedValues } from './blocked-values';
import type { Delivery } from './delivery';

/** One release together with what it needs to serve requests. */
export interface ReleaseContext {
  readonly contents: ReleaseContents;
  readonly program: Program;
  readonly router: Router;
  readonly services: Services;
}

/** No client sees this status. It is what other servers log, too, for a request whose client has gone. */
export const CLIENT_GONE = 499;

const NO_FILTERS: readonly MappedFilter[] = [];

/** A request and its response, on one release from start to end. Built-ins find it as `render.host`. */
export class Exchange {
  readonly request: Request;
  readonly response: Response;
  readonly services: Services;
  readonly started: number;

  kind: RequestReport['kind'] = 'none';
  template: string | null = null;
  action: string | null = null;
  fault: Fault | null = null;
  bytesSent = 0;
  blockedValues = 0;
  /**
   * The same object as `outgoing` if no middleware wraps it, so that a page can be sent without a copy.
   * Otherwise it is null.
   */
  bare: ServerResponse | null = null;
  /** The filters that this request has passed. */
  filters = NO_FILTERS;
  /** The context that each application made for this request. */
  contexts: Map<string, object> | null = null;
  /** The template of the latest render. Unlike `template`, it may be an error page. */
  rendered = '';
  /** Whether that render's arguments came from the request, and so hold no object of an application. */
  hasOwnArguments = false;
  bodyShare: Share | null = null;
  /** Null as long as the socket has taken everything at once. */
  delivery: Delivery | null = null;
  /** `sent` once the whole response has been handed over, and `given up` if the connection closed before that. */
  state: 'open' | 'sent' | 'given up' = 'open';

  constructor(
    readonly releaseContext: ReleaseContext,
    incoming: Incoming,
    readonly outgoing: Outgoing,
    /** Made by a template of another request, not by a visitor. */
    readonly isNested = false,
  ) {
    this.services = releaseContext.services;
    this.request = new Request(incoming, this.services, releaseContext.contents);
    this.response = new Response(this.request, this);
    this.started = performance.now();
  }

  /** Null for a request that has no socket. */
  get connection(): ServerResponse | null {
    return this.outgoing instanceof BufferedOutgoing ? null : (this.outgoing as ServerResponse);
  }

  /** Stops the work for a response that can no longer be sent. */
  giveUp(): void {
    if (this.state !== 'open') return;
    this.state = 'given up';
    this.response.render?.budget.stop(new HttpError(CLIENT_GONE));
    this.request.abort('AbortError', 'the client has gone');
  }

  throwIfGivenUp(): void {
    if (this.state === 'given up') throw new HttpError(CLIENT_GONE);
  }

  /**
   * Gives the bytes that a template has printed. This is the last moment before they are sent, so the
   * content type that decides about escaping is the one that the visitor gets.
   */
  takeOutput(output: Output, isLast = true): Buffer {
    const { type } = this.response;
    output.setLanguage(type.language);
    const bytes = isLast ? output.take() : output.takePart();
    reportBlockedValues(this, output);
    return type.charset === UTF_8 ? bytes : type.charset.encode(bytes.toString());
  }

  /** What ties a log line to this request. The query is left out, since it may hold secrets. */
  logFields(): LogFields {
    const { request, releaseContext, template, action } = this;
    return {
      requestId: request.getId(),
      release: releaseContext.contents.id,
      method: request.method,
      path: request.uri,
      ...(template === null ? {} : { template }),
      ...(action === null ? {} : { action }),
    };
  }
}
