import { type Properties, dataFolder, section } from '@samovar/config';
import type { ComponentConfig, Log, PluginContext } from '@samovar/sdk';
import type { HostOptions } from '../api';
import { ComponentProperties } from './properties';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

/** What an application or a plugin is told. `logKeys` is the section that has its `log.*`. */
export function componentConfig(
  options: HostOptions,
  plugins: PluginContext,
  { name, properties, logKeys }: { name: string; properties: Properties; logKeys: Properties },
): ComponentConfig {
  const map = new ComponentProperties(properties);
  const levels = levelsOf(section(logKeys, 'log'));
  const log = options.componentLog?.(name, levels) ?? quietened(options.log, name, levels);
  return {
    getName: () => name,
    getProperties: () => map,
    getInitParameter: (key) => map.getString(key),
    getLog: () => log,
    getDataFolder: () => dataFolder(options.site),
    getPlugin: (key) => plugins.getPlugin(key),
    getPlugins: () => plugins.getPlugins(),
  };
}

function levelsOf(keys: Properties): Map<string, boolean> {
  const map = new ComponentProperties(keys);
  return new Map(
    ['enabled', ...LEVELS].flatMap((level) => {
      const isOn = map.getBoolean(level);
      return isOn === null ? [] : [[level, isOn]];
    }),
  );
}

function quietened(log: Log, component: string, levels: ReadonlyMap<string, boolean>): Log {
  const at =
    (level: keyof Log): Log['info'] =>
    (message, fields) => {
      if (levels.get('enabled') !== false && levels.get(level) !== false)
        log[level](message, { component, ...fields });
    };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
