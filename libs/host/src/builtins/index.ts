import { readFileSync } from 'node:fs';
import path from 'node:path';
import { SamovarError } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
import type { Providers } from '../components/providers';
import * as groups from './providers';

const DECLARATIONS_FILE = path.join(__dirname, '../../generated/builtins.json');

let declarations: Declarations | undefined;

/** The built-in functions and types, as the build declared them. */
export function builtinDeclarations(): Declarations {
  try {
    return (declarations ??= JSON.parse(readFileSync(DECLARATIONS_FILE, 'utf8')) as Declarations);
  } catch (cause) {
    throw new SamovarError(`cannot read ${DECLARATIONS_FILE}`, { remedy: 'Run npm run build.', cause });
  }
}

/** The functions that need a request. */
export function httpProviders(): Providers {
  return Object.entries(groups).map(([name, Group]) => [`builtin:${name}`, (render) => new Group(render)]);
}
