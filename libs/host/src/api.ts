import type { SiteConfig, SiteModules } from '@samovar/config';
import type { Declarations, Fault } from '@samovar/runtime';
import type { AdminLinks, Application, Log, SessionStore } from '@samovar/sdk';
import type { Tracer } from '@samovar/telemetry';
import type { Asset } from './release/contents';

export interface HostOptions {
  readonly site: SiteConfig;
  /** The site's declarations, merged with the built-in ones. */
  readonly declarations: Declarations;
  readonly log: Log;
  /**
   * Makes the log of an application or plugin. `levels` are its own `log.*` keys, which win over
   * the site's. If unset, those keys can only silence `log`.
   */
  readonly componentLog?: (name: string, levels: ReadonlyMap<string, boolean>) => Log;
  /** If unset, sessions are kept in this process's memory. */
  readonly sessions?: SessionStore;
  /** Pass one to learn from its `files` which modules were loaded. */
  readonly modules?: SiteModules;
  /** The `applicationsHashOf` the releases that this host runs, if its code came from one. */
  readonly applicationsHash?: string;
  /** Objects to use in place of the configured classes of these names; other names are added last. */
  readonly applications?: ReadonlyMap<string, Application>;
  /** Called once for each request, as its response is sent. */
  readonly onRequest?: (report: RequestReport) => void;
  /** Called each time a request is refused or cut short for the sake of the others. */
  readonly onOverload?: (reason: OverloadReason) => void;
  /** Gives a span to each call that a template waits for. */
  readonly tracer?: Tracer | null;
  /**
   * Finds a static file of another release by its hashed address, or by its plain one if it was removed within
   * `keptMillis`. It must not reject.
   */
  readonly findAsset?: (
    address: string,
    keptMillis: number,
  ) => Promise<(Omit<Asset, 'bytes'> & { readonly bytes: Uint8Array }) | null>;
  /** Called before each plugin and application starts. */
  readonly onProgress?: (step: StartStep) => void;
  /**
   * Turns on the development aids. They show the text of exceptions, so never set this on a public server.
   */
  readonly authoring?: Authoring;
}

export type OverloadReason = 'slow_page' | 'body_memory' | 'response_memory' | 'send_time' | 'client_gone';

export interface StartStep {
  readonly stage: 'plugins' | 'applications';
  readonly name: string;
  readonly index: number;
  readonly count: number;
}

export interface Authoring {
  /** Markup to add to every HTML page, error pages included. `nonce` is that of the page's policy for scripts. */
  script(nonce?: string): string;
  /** The HTML to send in place of the 500 page. */
  faultPage(fault: Fault, release: string): string;
}

export interface RequestReport {
  readonly release: string;
  /** What the URL led to; `none` for a request that was refused or not found. */
  readonly kind: 'template' | 'action' | 'asset' | 'none';
  /** The template that was requested or forwarded to. It is always one of the release's. */
  readonly template: string | null;
  /** An action's method and pattern, such as `PUT /contacts/:id`. */
  readonly action: string | null;
  readonly method: string;
  /** As it was sent, without the query. */
  readonly path: string;
  readonly status: number;
  readonly bytes: number;
  readonly millis: number;
  /** What failed the request, which is already logged. A `LimitBreach` names its `limit`. */
  readonly fault: Fault | null;
  /** How many values escaping kept from arriving as they were meant, such as `javascript:` links. */
  readonly blockedValues: number;
  /** Gives the id that the request has in the log. It is made when first asked for. */
  readonly request: { getId(): string };
}

/** A request made by code, with no socket behind it. */
export interface PageRequest {
  /** By default GET, or POST when there is a body. */
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string | readonly string[] | undefined>>;
  readonly body?: string | Uint8Array;
}

export interface RenderRequest extends PageRequest {
  /** What `getRequest()` shows. By default the template's own path. */
  readonly url?: string;
  readonly attributes?: Readonly<Record<string, unknown>>;
  /** As `response.setLocale`. */
  readonly locale?: string;
  /** Takes the arguments from the query and the form, as a visitor's request does. */
  readonly bindParameters?: boolean;
}

/** A whole response. */
export interface Page {
  readonly status: number;
  /** By lower-case name; `set-cookie` is always an array. */
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: Buffer;
  /** What failed the request, if anything did. */
  readonly fault: Fault | null;
}

export interface ApplicationLinks extends AdminLinks {
  readonly application: string;
}
