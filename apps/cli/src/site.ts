import { formatWarning } from '@samovar/common';
import {
  type LoadOptions,
  type SettingName,
  type Settings,
  type SiteConfig,
  loadSite,
} from '@samovar/config';
import type { Command } from 'commander';
import { KeyOption, loadOptionsOf } from './options';
import { printNote, printWarning } from './terminal';

/** Loads a site with the command's `--set` and key flags, and prints its warnings. */
export async function openSite(folder: string, command: Command, options?: LoadOptions): Promise<SiteConfig> {
  const site = await loadSite(folder, { ...loadOptionsOf(command), ...options });
  if (site.settings.debug) for (const file of site.files) printNote(`Read ${file}`);
  for (const warning of site.warnings) printWarning(formatWarning(warning));
  return site;
}

/** Returns a setting that the command needs. If neither its flag nor its key is given, that is wrong usage. */
export function requireSetting<Name extends SettingName>(
  settings: Settings,
  name: Name,
  command: Command,
): NonNullable<Settings[Name]> {
  const value = settings[name];
  if (value !== undefined && !(Array.isArray(value) && value.length === 0)) return value;
  const flag = command.options.find((option) => option instanceof KeyOption && option.key === name);
  return command.error(`error: ${flag ? `give ${flag.flags}, or set` : 'set'} ${name} in the configuration`);
}
