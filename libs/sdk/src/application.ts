import type { ComponentConfig } from './component';
import type { ApplicationRequest } from './request';
import type { ApplicationResponse } from './response';
import type { Routes } from './routes';

/**
 * Gives templates their functions: the public methods of the type that `createContext` returns.
 * An application with no `createContext` is its own context.
 */
export interface Application<Functions extends object = object> {
  /** Called once, in the order of the configuration. If it fails, the server does not start. */
  init?(config: ApplicationConfig): void | Promise<void>;

  /** Called once at shutdown. */
  destroy?(): void | Promise<void>;

  /** Called at most once for a request, when a template first uses one of the functions. */
  createContext?(request: ApplicationRequest, response: ApplicationResponse): Functions | Promise<Functions>;

  /** The class whose methods are the functions, if not the type that `createContext` returns. It is never called. */
  getContextType?(): unknown;
}

export interface ApplicationConfig extends ComponentConfig {
  /** Where to add actions and filters, during `init`. */
  getRoutes(): Routes;
}

/** A `contextClass` of `DefaultApplication` that wants its configuration. */
export interface Context {
  init(config: ContextConfig): void | Promise<void>;
}

export type ContextConfig = ApplicationConfig;

/** An application with pages in the operator's console. */
export interface AdminApp<Functions extends object = object> extends Application<Functions> {
  getAdminLinks(): AdminLinks;
}

export interface AdminLinks {
  /** The heading in the console's menu. */
  readonly name: string;
  /** `template` is a dotted name, such as `admin.orders`. */
  readonly links: readonly { readonly title: string; readonly template: string }[];
}
