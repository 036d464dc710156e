import { KEYS } from './catalogue';
import type { SettingName } from './settings';
import { BadValue } from './values';

/** A key's default, as it would be written. */
export function defaultOf(name: SettingName): string | number | boolean | undefined {
  return KEYS.get(name)?.default;
}

/** What the key expects, if `text` is not that. It lets a bad flag be refused before any site is read. */
export function checkValue(name: SettingName, text: string): string | undefined {
  const here = process.cwd();
  try {
    KEYS.get(name)?.parse(text, {
      origin: { file: name, base: here },
      layout: { root: here, libraries: [] },
    });
    return undefined;
  } catch (error) {
    if (error instanceof BadValue) return error.message;
    throw error;
  }
}
