import { type Properties, type Property, section } from '../property';
import { groupByName } from './components';

type Read = (named: Property) => Promise<Properties>;

/** Adds the keys of the files that the `plugins` section names. */
export async function addPluginFiles(properties: Map<string, Property>, read: Read): Promise<void> {
  const defaults = properties.get('plugins.properties.file');
  for (const [key, property] of defaults?.value ? await read(defaults) : []) {
    const name = key.startsWith('plugins.') ? key : `plugins.${key}`;
    if (!properties.has(name)) properties.set(name, property);
  }

  for (const [name, plugin] of groupByName(section(properties, 'plugins'))) {
    const external = plugin.get('externalProperty');
    const injector = plugin.get('propertyInjector');
    const element = plugin.get('externalPluginName')?.value || name;
    const init = [
      ...(external?.value ? section(await read(external), element) : []),
      ...(injector?.value ? await read(injector) : []),
    ];
    for (const [key, property] of init) properties.set(`plugins.${name}.init.${key}`, property);
  }
}
