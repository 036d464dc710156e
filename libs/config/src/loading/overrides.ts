import type { Properties, Property } from '../property';
import { KEYS } from '../schema/catalogue';
import type { LoadOptions } from '../site';
import { respell } from './spellings';

/** What wins over a site's files: a key's own environment variable, then `--set`, then a key's own flag. */
export function overridesOf({ env = process.env, set = {}, flags = {} }: LoadOptions): Properties {
  const overrides = new Map<string, Property>();
  const add = (key: string, value: string, source: string): void => {
    overrides.set(key, { value, origin: { file: source, base: process.cwd() } });
  };

  for (const [name, key] of KEYS) {
    const value = key.env && env[key.env];
    if (value) add(name, value, `$${key.env}`);
  }
  for (const [name, value] of Object.entries(set)) add(name, value, '--set');
  for (const [name, { flag, value }] of Object.entries(flags)) add(name, value, flag);
  return respell(overrides);
}
