import { SamovarError } from '@samovar/common';
import { type SiteModules, type SiteConfig } from '@samovar/config';
import { type Declarations, Fault, type Provider } from '@samovar/runtime';
import type { Application } from '@samovar/sdk';
import { types } from 'node:util';
import type { Exchange } from '../serving/exchange';
import type { StartedApplication } from './applications';

export type Providers = [id: string, provider: Provider<Exchange>][];

/** TeaServlet's documents call the method `getContext`; its code calls it `createContext`. */
type EitherSpelling = Application & { readonly getContext?: Application['createContext'] };

export function applicationProviders(applications: readonly StartedApplication[]): Providers {
  return applications.map(({ name, application }) => [
    `application:${name}`,
    contextProvider(name, application),
  ]);
}

function contextProvider(name: string, application: EitherSpelling): Provider<Exchange> {
  const create = application.createContext ?? application.getContext;
  if (!create) return () => application;
  // A request can have a second render, for its error page.
  return ({ host }) => {
    let context = host.contexts?.get(name);
    if (!context) {
      const created = create.call(application, host.request, host.response);
      context = types.isPromise(created) ? whenCreated(name, created) : requireObject(name, created);
      (host.contexts ??= new Map()).set(name, context);
    }
    return context;
  };
}

function requireObject(application: string, context: unknown): object {
  if (typeof context === 'object' && context !== null) return context;
  throw new Fault(`createContext of the application ${application} must return an object`);
}

/**
 * Stands in for a context that is still being created. Its functions are all declared asynchronous, so each
 * call can wait for it.
 */
function whenCreated(application: string, created: Promise<unknown>): object {
  // The call may fail on an argument before it awaits the context, which would leave a rejection unhandled.
  created.catch(() => undefined);
  const forward =
    (member: string | symbol) =>
    async (...args: unknown[]): Promise<unknown> => {
      const context = requireObject(application, await created);
      return Reflect.apply(Reflect.get(context, member) as () => unknown, context, args);
    };
  return new Proxy({}, { get: (_target, member) => forward(member) });
}

/** Loads the modules whose static members templates may use. */
export async function moduleProviders(
  site: SiteConfig,
  declarations: Declarations,
  modules: SiteModules,
): Promise<Providers> {
  const members = declarations.types.flatMap(({ staticMethods = [], staticProperties = [] }) => [
    ...staticMethods,
    ...staticProperties,
  ]);
  const providers: Providers = [];
  for (const id of new Set(members.map(({ provider = '' }) => provider))) {
    const [, specifier, exportName] = /^module:(.+)#([^#]*)$/.exec(id) ?? [];
    if (specifier === undefined) continue;
    const file = modules.find(specifier, site.root);
    if (!file) throw new SamovarError(`cannot find the module "${specifier}" of template.imports`);
    const exports = await modules.import(file);
    const holder = (exportName ? exports[exportName] : exports) as object | undefined;
    if (!holder)
      throw new SamovarError(`"${specifier}" declares ${exportName}, but does not export it`, {
        place: { file },
      });
    providers.push([id, () => holder]);
  }
  return providers;
}
