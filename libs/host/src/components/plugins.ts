import { SamovarError, messageOf } from '@samovar/common';
import type { SiteModules } from '@samovar/config';
import type { Plugin, PluginContext } from '@samovar/sdk';
import type { HostOptions } from '../api';
import { instantiate } from './classes';
import { componentConfig } from './config';

type Listener = Parameters<PluginContext['addPluginListener']>[0];

export class PluginRegistry implements PluginContext {
  private readonly plugins = new Map<string, Plugin>();
  private readonly listeners: Listener[] = [];

  addPlugin(plugin: Plugin & { getName(): string }): void {
    this.register(plugin.getName(), plugin);
  }

  getPlugin<T>(name: string): T | null {
    return (this.plugins.get(name) ?? null) as T | null;
  }

  getPlugins(): ReadonlyMap<string, Plugin> {
    return new Map(this.plugins);
  }

  addPluginListener(listener: Listener): void {
    this.listeners.push(listener);
  }

  register(name: string, plugin: Plugin): void {
    if (this.plugins.has(name)) return;
    this.plugins.set(name, plugin);
    for (const listener of this.listeners) listener.pluginAdded(plugin, name);
  }

  withdraw(plugin: Plugin | undefined): void {
    for (const [name, registered] of this.plugins) if (registered === plugin) this.plugins.delete(name);
  }
}

/**
 * Starts the site's plugins in order. One that fails is logged and left out, unless it came with a release:
 * that release is then refused, so that the working one stays.
 */
export async function startPlugins(
  options: HostOptions,
  modules: SiteModules,
  registry: PluginRegistry,
): Promise<void> {
  const { plugins } = options.site;
  for (const [index, { name, class: reference, init }] of plugins.entries()) {
    options.onProgress?.({ stage: 'plugins', name, index, count: plugins.length });
    let plugin: Plugin | undefined;
    try {
      plugin = await instantiate<Plugin>(reference, modules);
      const config = componentConfig(options, registry, { name, properties: init, logKeys: init });
      await plugin.init?.({ ...config, getPluginContext: () => registry });
      registry.register(name, plugin);
      registry.register(plugin.getName?.() ?? name, plugin);
    } catch (error) {
      registry.withdraw(plugin);
      const problem = `the plugin ${name} did not start: ${messageOf(error)}`;
      const exists =
        plugin !== undefined || modules.find(reference.specifier, reference.origin.base) !== undefined;
      if (options.applicationsHash && exists) {
        throw new SamovarError(problem, { place: modules.placeOf(error) ?? reference.origin, cause: error });
      }
      options.log.error(problem, { err: error });
    }
  }
}
