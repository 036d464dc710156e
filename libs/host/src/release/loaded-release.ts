import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Page, PageRequest, RenderRequest } from '../api';
import { localMessage } from '../request/incoming';
import { receiveBody } from '../serving/dispatch';
import { Exchange, type ReleaseContext } from '../serving/exchange';
import { forward, runPage } from '../serving/run-template';
import { serveClient, serveLocally } from '../serving/serve';

/** One release, bound to a host's applications. It leaves memory when nothing refers to it. */
export class LoadedRelease {
  readonly id: string;

  constructor(private readonly releaseContext: ReleaseContext) {
    this.id = releaseContext.contents.id;
  }

  /** Answers a request whose body has not been read. It never throws. */
  handle(request: IncomingMessage, response: ServerResponse): void {
    serveClient(new Exchange(this.releaseContext, request, response), response);
  }

  /**
   * As `handle`, for a response that no middleware wraps. The socket then reads a page from the buffer
   * in which it was written, which the next page reuses.
   */
  handleBare(request: IncomingMessage, response: ServerResponse): void {
    const exchange = new Exchange(this.releaseContext, request, response);
    exchange.bare = response;
    serveClient(exchange, response);
  }

  /** Whether the release has a template, private or not, with this dotted name. */
  hasTemplate(name: string): boolean {
    return this.releaseContext.contents.template(name) !== null;
  }

  /** What a visitor would get for this path and query. The path includes the context path. */
  fetch(url: string, request: PageRequest = {}): Promise<Page> {
    return serveLocally(this.releaseContext, localMessage(url, request));
  }

  /** Runs a template, private or not, by its dotted name and with its arguments by name. No filter runs. */
  render(
    name: string,
    args: Readonly<Record<string, unknown>> = {},
    given: RenderRequest = {},
  ): Promise<Page> {
    const { contents, services } = this.releaseContext;
    const { mount } = services;
    const step = async (exchange: Exchange): Promise<void> => {
      const { request } = exchange;
      const template = contents.requireTemplate(name, 'cannot render');
      exchange.kind = 'template';
      exchange.template = template.name;
      request.address = mount.locate(request.uri);
      for (const [key, value] of Object.entries(given.attributes ?? {})) request.setAttribute(key, value);
      if (given.locale) exchange.response.setLocale(given.locale);
      await receiveBody(exchange);
      await (given.bindParameters ? runPage(exchange, template) : forward(exchange, template, args));
    };
    const url = given.url ?? mount.contextPath + encodeURI(`/${name.replaceAll('.', '/')}`);
    return serveLocally(this.releaseContext, localMessage(url, given), { step });
  }
}
