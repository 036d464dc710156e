import { type ModuleLoader, SamovarError, type SiteConfig, findModule } from '@samovar/config';
import { type Declarations, Fault, type Provider } from '@samovar/runtime';
import type { Application } from '@samovar/sdk';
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
    const context = host.contexts?.get(name) ?? create.call(application, host.request, host.response);
    if (typeof context !== 'object' || context === null || context instanceof Promise) {
      throw new Fault(`createContext of the application ${name} must return an object, and not a promise`);
    }
    (host.contexts ??= new Map()).set(name, context);
    return context;
  };
}

/** Loads the modules whose static members templates may use. */
export async function moduleProviders(
  site: SiteConfig,
  { types }: Declarations,
  modules: ModuleLoader,
): Promise<Providers> {
  const members = types.flatMap(({ staticMethods = [], staticProperties = [] }) => [
    ...staticMethods,
    ...staticProperties,
  ]);
  const providers: Providers = [];
  for (const id of new Set(members.map(({ provider = '' }) => provider))) {
    const [, specifier, exportName] = /^module:(.+)#([^#]*)$/.exec(id) ?? [];
    if (specifier === undefined) continue;
    const file = findModule(specifier, site.root);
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
