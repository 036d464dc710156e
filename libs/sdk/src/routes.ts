import type { Html } from './html';
import type { ApplicationRequest } from './request';
import type { ApplicationResponse } from './response';

/**
 * Maps URLs to code. A pattern is a path within the site, in which `:name` stands for one segment
 * (`/contacts/:id`) or part of one (`/sitemap-:n.xml`), and a final `*` for the rest (`/admin/*`); or it is an
 * ending (`*.perform`).
 */
export interface Routes {
  /** Also answers HEAD. */
  get: AddAction;
  post: AddAction;
  put: AddAction;
  patch: AddAction;
  delete: AddAction;
  options: AddAction;
  /** For every method that has no action of its own. */
  all: AddAction;

  /** Runs around the actions and templates that match, in the order added. */
  filter(pattern: string, filter: Filter, options?: FilterOptions): void;
}

export interface FilterOptions {
  /** Also runs the filter for a path that leads nowhere, so that its headers go with the 404. */
  readonly notFound?: boolean;
}

type AddAction = <Pattern extends string>(
  pattern: Pattern,
  action: Action<PathParameters<Pattern>>,
  options?: ActionOptions,
) => void;

export interface ActionOptions {
  /**
   * POST, PUT, PATCH and DELETE need the session's CSRF token. Give false for a caller that proves
   * itself some other way than by a cookie, such as a web hook.
   */
  readonly csrf?: boolean;
}

export type Action<Parameters = Readonly<Record<string, string>>> = (
  request: ActionRequest<Parameters>,
  response: ApplicationResponse,
) => Answer | Promise<Answer>;

export interface ActionRequest<Parameters = Readonly<Record<string, string>>> extends ApplicationRequest {
  /** What each `:name` matched, decoded; `*` has the rest. */
  readonly params: Parameters;
}

/**
 * Either answers, or calls `next` to run the rest. When that resolves, the response is made but not
 * sent: the filter may still set headers, or return another answer in its place.
 */
export type Filter = (
  request: ApplicationRequest,
  response: ApplicationResponse,
  next: () => Promise<void>,
) => Answer | void | Promise<Answer | void>;

export type Answer =
  /** Runs a template, private or not, by its dotted name. `args` are its parameters by name. */
  | {
      readonly forward: string;
      readonly args?: Readonly<Record<string, unknown>>;
      readonly attributes?: Readonly<Record<string, unknown>>;
      readonly status?: number;
    }
  /** A path that begins with `/` is within the site. The status is 303, or 302 for a GET. */
  | { readonly redirect: string; readonly status?: number }
  | { readonly json: unknown; readonly status?: number }
  /** By default a string is sent as plain text, `Html` as HTML, and bytes as a download. */
  | { readonly body: string | Html | Uint8Array; readonly contentType?: string; readonly status?: number }
  /** The error page for this status. The visitor sees `message`. */
  | { readonly error: number; readonly message?: string }
  /** No body, as for 204. */
  | { readonly status: number };

type PathParameters<Pattern extends string> = string extends Pattern
  ? Readonly<Record<string, string>>
  : Readonly<Record<ParameterNames<Pattern>, string>>;

type ParameterNames<Pattern extends string> =
  NamesIn<Pattern> | (Pattern extends `${string}*${string}` ? '*' : never);

/** A colon begins a parameter unless it follows a letter or a digit. */
type NamesIn<Text extends string> = Text extends `${infer Before}:${infer After}`
  ? NamesIn<After> | (Before extends `${string}${Alphanumeric}` ? never : Exclude<NameAtStart<After>, ''>)
  : never;

type NameAtStart<
  Text extends string,
  Name extends string = '',
> = Text extends `${infer First extends Alphanumeric | '_' | '$'}${infer Rest}`
  ? NameAtStart<Rest, `${Name}${First}`>
  : Name;

type Alphanumeric = Letter | Uppercase<Letter> | Characters<'0123456789'>;
type Letter = Characters<'abcdefghijklmnopqrstuvwxyz'>;
type Characters<Text extends string> = Text extends `${infer First}${infer Rest}`
  ? First | Characters<Rest>
  : never;
