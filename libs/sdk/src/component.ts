import type { Log } from './log';
import type { PropertyMap } from './properties';

/** What both applications and plugins are told when they start. */
export interface ComponentConfig {
  /** The name of its section in the configuration. */
  getName(): string;

  /** Its `init.*` keys. An application also sees the site's top-level keys beneath its own. */
  getProperties(): PropertyMap;

  /** Short for `getProperties().getString(name)`. */
  getInitParameter(name: string): string | null;

  getLog(): Log;

  /** The folder in which this server keeps its state. It may not exist yet. */
  getDataFolder(): string;

  /** A plugin that has already started, or null. */
  getPlugin<T = Plugin>(name: string): T | null;

  getPlugins(): ReadonlyMap<string, Plugin>;
}

/**
 * A service that applications share, such as a database. Plugins start before applications, in
 * the order of the configuration, and each is registered under the name of its section.
 */
export interface Plugin {
  /** If this fails, the failure is logged and the server starts without the plugin. */
  init?(config: PluginConfig): void | Promise<void>;

  /** Called at shutdown, after the applications have stopped. */
  destroy?(): void | Promise<void>;

  /** A further name to be found under. */
  getName?(): string;
}

export interface PluginConfig extends ComponentConfig {
  getPluginContext(): PluginContext;
}

/** The registry of plugins. */
export interface PluginContext {
  /** Registers a plugin under its `getName()`. The first of a name wins. */
  addPlugin(plugin: Plugin & { getName(): string }): void;

  getPlugin<T = Plugin>(name: string): T | null;

  getPlugins(): ReadonlyMap<string, Plugin>;

  /** Hears of each plugin that is registered from now on. */
  addPluginListener(listener: { pluginAdded(plugin: Plugin, name: string): void }): void;
}
