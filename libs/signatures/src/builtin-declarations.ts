import { SamovarError } from '@samovar/common';
import type { Declarations } from '@samovar/runtime';
import { readFileSync } from 'node:fs';
import path from 'node:path';

const DECLARATIONS_FILE = path.join(__dirname, '../generated/builtins.json');

let declarations: Declarations | undefined;

/** The built-in functions and types, as the build declared them. */
export function builtinDeclarations(): Declarations {
  try {
    return (declarations ??= JSON.parse(readFileSync(DECLARATIONS_FILE, 'utf8')) as Declarations);
  } catch (cause) {
    throw new SamovarError(`cannot read ${DECLARATIONS_FILE}`, { remedy: 'Run npm run build.', cause });
  }
}
