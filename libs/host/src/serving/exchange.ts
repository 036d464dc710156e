import type { ServerResponse } from 'node:http';
import type { Fault, Program } from '@samovar/runtime';
import type { LogFields } from '@samovar/sdk';
import type { RequestReport } from '../api';
import type { ReleaseContents } from '../release/contents';
import type { Incoming } from '../request/incoming';
import { Request } from '../request/request';
import type { Outgoing } from '../response/outgoing';
import { Response } from '../response/response';
import type { MappedFilter } from '../routing/route-table';
import type { Router } from '../routing/router';
import type { Services } from '../services';

/** One release together with what it needs to serve requests. */
export interface ReleaseContext {
  readonly contents: ReleaseContents;
  readonly program: Program;
  readonly router: Router;
  readonly services: Services;
}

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
  /**
   * The same object as `outgoing` if no middleware wraps it, so that a page can be sent without a copy.
   * Otherwise it is null.
   */
  bare: ServerResponse | null = null;
  /** The filters that this request has passed. */
  filters = NO_FILTERS;
  /** The context that each application made for this request. */
  contexts: Map<string, object> | null = null;

  constructor(
    readonly releaseContext: ReleaseContext,
    incoming: Incoming,
    readonly outgoing: Outgoing,
    /** Made by a template of another request, not by a visitor. */
    readonly isNested = false,
  ) {
    this.services = releaseContext.services;
    this.request = new Request(incoming, this.services);
    this.response = new Response(this.request);
    this.started = this.services.onRequest ? performance.now() : 0;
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
