import { loadSite } from '@samovar/config';
import type { Declarations } from '@samovar/runtime';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { readSiteDeclarations } from '../site/read-site';

const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'samovar-signatures-')));
afterAll(() => rmSync(scratch, { recursive: true }));

const DEFAULT_APPLICATION = 'org.teatrove.teaapps.apps.DefaultApplication';

export function write(
  files: Record<string, string>,
  root = mkdtempSync(path.join(scratch, 'site-')),
): string {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text);
  }
  return root;
}

/** The configuration of one DefaultApplication. */
export function context(name: string, contextClass: string): string {
  return `applications.${name} { class = ${DEFAULT_APPLICATION}\n init.contextClass = ${contextClass} }\n`;
}

export async function read(root: string, builtins: Declarations = { applications: [], types: [] }) {
  return readSiteDeclarations(await loadSite(root), builtins);
}
