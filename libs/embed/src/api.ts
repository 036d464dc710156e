import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Log } from '@samovar/sdk';

export interface SiteOptions {
  /** A file from `samovar build`, to use in place of the site's templates and static files, and of its code if it carries that. */
  readonly release?: string;
  /** As `--set`: keys that win over the site's configuration. */
  readonly set?: Readonly<Record<string, string>>;
  /** By default, warnings and errors go to the console. */
  readonly log?: Log;
}

/** What the template sees through `getRequest()`. */
export interface RenderOptions {
  /** A path and query. By default the template's own path. */
  readonly url?: string;
  readonly headers?: Readonly<Record<string, string | readonly string[] | undefined>>;
  readonly attributes?: Readonly<Record<string, unknown>>;
  /** The locale to start in, such as `pt-BR`, as a filter would set it with `response.setLocale`. */
  readonly locale?: string;
}

/**
 * A rendered page. Send its headers with its body, because the content type decided whether data was escaped.
 */
export interface RenderedPage {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: Buffer;
}

export interface Site {
  /** The id of the release in use. */
  readonly release: string;
  /**
   * Runs a template, private or not, by its dotted name and with its arguments by name. Rejects if there is
   * no such template or it fails; the error's `stack` is then the Tea stack.
   */
  render(
    template: string,
    args?: Readonly<Record<string, unknown>>,
    options?: RenderOptions,
  ): Promise<RenderedPage>;
  /** Answers a request as an edge would: routing, actions, static files. Its body must not have been read. */
  handle(request: IncomingMessage, response: ServerResponse): void;
  /** Stops the site's applications and plugins. */
  close(): Promise<void>;
}
