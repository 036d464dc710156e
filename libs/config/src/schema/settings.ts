import { SamovarError } from '@samovar/common';
import type { KEY_AREAS } from '../keys';
import type { SiteLayout } from '../loading/locations';
import type { Properties, Property } from '../property';
import { KEYS, findKey } from './catalogue';
import type { Key } from './key';
import { maskValue } from './secrets';
import { BadValue } from './values';

type Areas = (typeof KEY_AREAS)[keyof typeof KEY_AREAS];
type Merged<Union> = (Union extends unknown ? (area: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type Keys = Merged<Areas>;
type ValueOf<Declared> = Declared extends Key<infer Value> ? Value : never;

/**
 * The value of every declared key. A name with wildcards gives a map from what they matched, joined by dots:
 * `settings['assets.loaders.*.mimeTypes.*'].get('images.png')`.
 */
export type Settings = {
  readonly [Name in keyof Keys]: Name extends `${string}*${string}`
    ? ReadonlyMap<string, NonNullable<ValueOf<Keys[Name]>>>
    : ValueOf<Keys[Name]>;
};

export type SettingName = keyof Settings;

/** Parses every key of ours. A bad value is refused with its place. */
export function parseSettings(properties: Properties, layout: SiteLayout): Settings {
  const settings: Record<string, unknown> = {};
  const origin = { file: 'default', base: layout.root };
  for (const [name, key] of KEYS) {
    if (name.includes('*')) settings[name] = new Map();
    else if (key.default === undefined) settings[name] = key.absent;
    else settings[name] = key.parse(String(key.default), { origin, layout });
  }

  for (const [name, property] of properties) {
    const match = findKey(name);
    if (!match || isAbsent(match.key, property.value)) continue;
    const value = parseValue(name, match.key, property, layout);
    if (match.wildcards === undefined) settings[name] = value;
    else (settings[match.pattern] as Map<string, unknown>).set(match.wildcards, value);
  }
  return settings as Settings;
}

/** `port = ${PORT:}` should mean "the default". Only a list has a use for being empty. */
export function isAbsent(key: Key<unknown>, text: string): boolean {
  return text === '' && key.absent === undefined;
}

function parseValue(name: string, key: Key<unknown>, property: Property, layout: SiteLayout): unknown {
  const { value, origin } = property;
  const unresolved = /^\$\{([^}:]+)\}$/.exec(value)?.[1];
  const remedy = unresolved && `Define the variable ${unresolved}, or give a default: \${${unresolved}:...}.`;
  // Otherwise the text "${PASSWORD}" would become the password.
  if (unresolved && key.secret) throw new SamovarError(`${name} has no value`, { place: origin, remedy });

  try {
    return key.parse(value, { origin, layout });
  } catch (error) {
    if (error instanceof SamovarError) {
      throw new SamovarError(`${name}: ${error.problem}`, { place: origin, remedy: error.remedy });
    }
    if (!(error instanceof BadValue)) throw error;
    const found = key.secret ? '' : `, not ${JSON.stringify(maskValue(name, value))}`;
    throw new SamovarError(`${name} must be ${error.message}${found}`, { place: origin, remedy });
  }
}
