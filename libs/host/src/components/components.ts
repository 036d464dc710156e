import { messageOf } from '@samovar/common';
import { ModuleLoader } from '@samovar/config';
import type { AdminApp, Log, Plugin } from '@samovar/sdk';
import type { ApplicationLinks, HostOptions } from '../api';
import type { RouteTable } from '../routing/route-table';
import { type StartedApplication, startApplications } from './applications';
import { PluginRegistry, startPlugins } from './plugins';
import { type Providers, applicationProviders, moduleProviders } from './providers';

/** The site's own code: its plugins, applications and imported modules, from start to stop. */
export class Components {
  readonly providers: Providers = [];
  private readonly applications: StartedApplication[] = [];
  private stopping: Promise<void> | null = null;

  private constructor(
    private readonly plugins: PluginRegistry,
    private readonly log: Log,
  ) {}

  /** If an application fails to start, what has started is stopped again. */
  static async start(options: HostOptions, routes: RouteTable): Promise<Components> {
    const { site, declarations, log, modules = new ModuleLoader() } = options;
    const plugins = new PluginRegistry();
    const components = new Components(plugins, log);
    try {
      await startPlugins(options, modules, plugins);
      for await (const started of startApplications(options, { modules, plugins, routes })) {
        components.applications.push(started);
      }
      components.providers.push(
        ...applicationProviders(components.applications),
        ...(await moduleProviders(site, declarations, modules)),
      );
    } catch (error) {
      await components.stop();
      throw error;
    }
    routes.close();
    return components;
  }

  adminLinks(): ApplicationLinks[] {
    return this.applications.flatMap(({ name, application }) => {
      const links = (application as Partial<AdminApp>).getAdminLinks?.();
      return links ? [{ ...links, application: name }] : [];
    });
  }

  /** Applications in order, then plugins. One that fails does not keep the rest from stopping. */
  stop(): Promise<void> {
    return (this.stopping ??= this.destroyAll());
  }

  private async destroyAll(): Promise<void> {
    // The map is keyed by object, so that a plugin registered under two names is stopped once.
    const named = new Map<Pick<Plugin, 'destroy'>, string>([
      ...this.applications.map(({ name, application }) => [application, `application ${name}`] as const),
      ...[...this.plugins.getPlugins()].map(([name, plugin]) => [plugin, `plugin ${name}`] as const),
    ]);
    for (const [component, name] of named) {
      try {
        await component.destroy?.();
      } catch (error) {
        this.log.error(`the ${name} did not stop cleanly: ${messageOf(error)}`, { err: error });
      }
    }
  }
}
