import { SamovarError, messageOf } from '@samovar/common';
import { types } from 'node:util';
import { ModuleLoader } from '../modules/loader';
import { parseModuleReference } from '../modules/reference';
import { type Properties, type Property, section, valuesOf } from '../property';
import type { ConfigReader } from './reader';

type Factory = new (init: Map<string, string>) => { createProperties?: () => unknown };

/** Runs the factory that a section's `class` and `init.*` describe. With no `class` there are no keys. */
export async function runFactory(factory: Properties, reader: ConfigReader): Promise<Properties> {
  const named = factory.get('class');
  if (!named?.value) return new Map();
  const { origin } = named;
  if (reader.skipsFactories) {
    reader.warnings.push({
      message: `the factory ${named.value} was not run, so its keys are missing`,
      place: origin,
    });
    return new Map();
  }
  const reference = parseModuleReference(named.value, origin);
  const modules = reader.modules ?? new ModuleLoader();
  const Class = (await modules.load(reference)) as Factory;
  for (const file of modules.files) reader.files.add(file);

  try {
    const instance = new Class(valuesOf(section(factory, 'init')));
    if (typeof instance.createProperties !== 'function') throw new Error('it has no createProperties()');
    const created = await instance.createProperties();
    if (typeof created !== 'object' || created === null) throw new Error('it returned no map');
    return new Map(flatten(created, '').map(([key, value]): [string, Property] => [key, { value, origin }]));
  } catch (cause) {
    throw new SamovarError(`the factory ${reference.text} failed: ${messageOf(cause)}`, {
      place: origin,
      cause,
    });
  }
}

function flatten(map: object, prefix: string): [string, string][] {
  const entries: [unknown, unknown][] = types.isMap(map) ? [...map] : Object.entries(map);
  return entries.flatMap(([name, value]): [string, string][] => {
    const key = prefix + String(name);
    if (value === null || value === undefined) return [];
    return typeof value === 'object' && !Array.isArray(value)
      ? flatten(value, `${key}.`)
      : [[key, String(value)]];
  });
}
