import { formatLocation } from '@samovar/common';
import type { SiteConfig } from '../site';
import { KEYS } from './catalogue';
import { maskValue } from './secrets';
import { isAbsent } from './settings';

export interface ListedSetting {
  readonly key: string;
  /** With secrets masked. */
  readonly value: string;
  /** `file:line`, a flag, an environment variable, or `default`. */
  readonly source: string;
}

/** Every setting in force and where it came from, by name, fit to be shown. */
export function listSettings({ properties }: SiteConfig): ListedSetting[] {
  const listed = new Map<string, ListedSetting>();
  for (const [name, key] of KEYS) {
    if (key.default === undefined || name.includes('*')) continue;
    listed.set(name, { key: name, value: String(key.default), source: 'default' });
  }
  for (const [name, { value, origin }] of properties) {
    const declared = KEYS.get(name);
    if (declared && isAbsent(declared, value)) continue;
    listed.set(name, { key: name, value: maskValue(name, value), source: formatLocation(origin) });
  }
  return [...listed.values()].sort((left, right) => (left.key < right.key ? -1 : 1));
}
