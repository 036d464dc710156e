import type { Warning } from '@samovar/common';
import path from 'node:path';
import type { Properties } from '../property';
import type { LoadOptions } from '../site';
import { isUrl } from './locations';
import { ConfigReader } from './reader';
import { Substitutions } from './substitutions';

export interface LoadedFile {
  readonly properties: Properties;
  readonly warnings: readonly Warning[];
}

/** One file's own keys, spelt as it spells them, after substitution. No chain is followed. */
export async function loadFile(file: string, options: LoadOptions = {}): Promise<LoadedFile> {
  const location = isUrl(file) ? file : path.resolve(file);
  const root = isUrl(file) ? process.cwd() : path.dirname(location).replace(/[\\/]WEB-INF([\\/].*)?$/, '');
  const reader = new ConfigReader({ root, libraries: [] });
  const properties = await new Substitutions(reader, options).apply(await reader.read(location));
  return { properties, warnings: reader.warnings };
}
