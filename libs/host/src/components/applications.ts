import { SamovarError, messageOf } from '@samovar/common';
import {
  type ComponentConfig,
  type SiteModules,
  type Properties,
  builtinClassName,
  section,
} from '@samovar/config';
import type { Application, ApplicationConfig, Context, PluginContext } from '@samovar/sdk';
import type { HostOptions } from '../api';
import type { RouteTable } from '../routing/route-table';
import { instantiate, whyMissing } from './classes';
import { componentConfig } from './config';

export interface StartedApplication {
  readonly name: string;
  readonly application: Application;
}

/** Gives every request the same instance of its `contextClass`. */
class DefaultApplication implements Application {
  constructor(private readonly context: Partial<Context>) {}

  init(config: ApplicationConfig): void | Promise<void> {
    return this.context.init?.(config);
  }

  createContext(): object {
    return this.context;
  }
}

/** Starts the site's applications in order, giving each as soon as it has started. */
export async function* startApplications(
  options: HostOptions,
  { modules, plugins, routes }: { modules: SiteModules; plugins: PluginContext; routes: RouteTable },
): AsyncGenerator<StartedApplication> {
  const { site, applications: supplied } = options;
  const configured = new Map(site.applications.map((component) => [component.name, component]));
  const names = [...new Set([...configured.keys(), ...(supplied?.keys() ?? [])])];
  const topLevel = [...site.properties].filter(([key]) => !key.startsWith('applications.'));

  for (const [index, name] of names.entries()) {
    options.onProgress?.({ stage: 'applications', name, index, count: names.length });
    const component = configured.get(name);
    const properties: Properties = new Map([...topLevel, ...(component?.init ?? [])]);
    const logKeys = section(site.properties, `applications.${name}`);
    let application: Application | null;
    try {
      application = supplied?.get(name) ?? (await create(component!, options, modules));
      const config = componentConfig(options, plugins, { name, properties, logKeys });
      await application?.init?.({ ...config, getRoutes: () => routes.routesOf(name) });
    } catch (cause) {
      if (cause instanceof SamovarError) throw cause;
      const place = modules.placeOf(cause) ?? component?.class.origin;
      throw new SamovarError(`the application ${name} did not start: ${messageOf(cause)}`, { place, cause });
    }
    if (application) yield { name, application };
  }
}

/** Null for an application that needs no object, or whose class is missing. */
async function create(
  { name, class: main, contextClass }: ComponentConfig,
  { site, log }: HostOptions,
  modules: SiteModules,
): Promise<Application | null> {
  const isDefault = builtinClassName(main) === 'DefaultApplication';
  const reference = isDefault ? contextClass : main;
  if (!reference) {
    throw new SamovarError(`the application ${name} has no init.contextClass`, {
      place: main.origin,
      remedy: 'DefaultApplication needs one, such as ./greeting.ts#GreetingContext.',
    });
  }
  if (builtinClassName(reference)) return null;

  const absence = await whyMissing(reference, modules);
  if (absence) {
    if (site.settings['applications.*.required'].get(name)) throw absence;
    log.error(`the application ${name} is skipped, and so are its actions and filters: ${absence.message}`);
    return null;
  }
  const instance = await instantiate(reference, modules);
  return isDefault ? new DefaultApplication(instance) : instance;
}
