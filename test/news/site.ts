import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';

const MODULES = path.resolve(__dirname, '../../node_modules');

/** Makes a copy of the example as a user does. Links to this checkout's packages stand for its `npm install`. */
export async function copyOfNews() {
  const site = folderWith();
  expect(await runSamovar(['init', site, 'news'])).toMatchObject({ code: 0 });
  const { dependencies, devDependencies } = JSON.parse(readFileSync(path.join(site, 'package.json'), 'utf8'));
  const packages = Object.keys({ ...dependencies, ...devDependencies }).filter((name) => name !== 'samovar');
  for (const name of [...packages, '.bin/tsx'])
    symlinkSync(path.join(MODULES, name), path.join(site, 'node_modules', name));
  return site;
}
