import path from 'node:path';
import { splitModuleReference } from '../modules/reference';
import { findModule } from '../modules/resolve';
import type { Properties, Property } from '../property';
import { KEYS } from '../schema/catalogue';
import type { LoadOptions } from '../site';
import { respell } from './spellings';

const NAMES_A_MODULE = /\.(class|contextClass)$/;

/** What wins over a site's files: a key's own environment variable, then `--set`, then a key's own flag. */
export function overridesOf(
  { env = process.env, set = {}, flags = {} }: LoadOptions,
  root: string,
): Properties {
  const overrides = new Map<string, Property>();
  const add = (key: string, value: string, source: string): void => {
    overrides.set(key, { value, origin: { file: source, base: baseOf(key, value, root) } });
  };

  for (const [name, key] of KEYS) {
    const value = key.env && env[key.env];
    if (value) add(name, value, `$${key.env}`);
  }
  for (const [name, value] of Object.entries(set)) add(name, value, '--set');
  for (const [name, { flag, value }] of Object.entries(flags)) add(name, value, flag);
  return respell(overrides);
}

/**
 * Returns the folder that a command-line value is relative to. That is the working folder, except that a
 * module which is not found there may be named as in the site's own files.
 */
function baseOf(key: string, value: string, root: string): string {
  const working = process.cwd();
  if (!NAMES_A_MODULE.test(key)) return working;
  const { specifier } = splitModuleReference(value);
  return [working, path.join(root, 'WEB-INF'), root].find((base) => findModule(specifier, base)) ?? working;
}
