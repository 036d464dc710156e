import type { Warning } from '@samovar/common';
import { parseModuleReference } from '../modules/reference';
import { type Properties, type Property, section } from '../property';
import type { ComponentConfig } from '../site';

/** The applications, plugins or template sources under `prefix`, in order of first appearance. */
export function componentsOf(properties: Properties, prefix: string, warnings: Warning[]): ComponentConfig[] {
  const components: ComponentConfig[] = [];
  for (const [name, own] of groupByName(section(properties, prefix))) {
    const named = own.get('class');
    const init = section(own, 'init');
    const context = init.get('contextClass');
    if (named?.value) {
      components.push({
        name,
        class: parseModuleReference(named.value, named.origin),
        init,
        contextClass: context?.value ? parseModuleReference(context.value, context.origin) : undefined,
      });
    } else if (!named && init.size > 0) {
      const place = [...init.values()][0]?.origin;
      warnings.push({ message: `${prefix}.${name} has no class, so it is skipped`, place });
    }
  }
  return components;
}

export function groupByName(properties: Properties): Map<string, Properties> {
  const groups = new Map<string, Map<string, Property>>();
  for (const [key, property] of properties) {
    const dot = key.indexOf('.');
    if (dot < 0) continue;
    const name = key.slice(0, dot);
    groups.set(name, (groups.get(name) ?? new Map<string, Property>()).set(key.slice(dot + 1), property));
  }
  return groups;
}
