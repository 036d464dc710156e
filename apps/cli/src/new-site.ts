import { SamovarError } from '@samovar/common';
import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, readdir, realpath, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { packageFile } from './package';

/** What running an example leaves in its folder. */
const LEFT_BEHIND = ['.samovar', 'node_modules', 'package-lock.json'];

/** A folder that is an npm project already may have these, and keeps its own. */
const PROJECT_FILES = ['package.json', 'tsconfig.json', '.gitignore', 'test'];

/** npm leaves a .gitignore out of a package, so it cannot be copied from the example. */
const GITIGNORE = '.samovar/\nnode_modules/\nkeys/\n*.release\n';

interface Manifest {
  readonly dependencies: Readonly<Record<string, string>>;
}

export interface NewSite {
  /** The project files that the folder had already. */
  readonly kept: readonly string[];
  /** The npm packages that the site needs besides Samovar. */
  readonly packages: readonly string[];
}

/** Copies an example into a folder as an npm project of its own. It replaces no file. */
export async function createSite(folder: string, example: string): Promise<NewSite> {
  const source = packageFile(`examples/${example}`);
  const names = (await readdir(source)).filter((name) => !LEFT_BEHIND.includes(name));
  await mkdir(folder, { recursive: true });

  const present = await readdir(folder);
  const taken = names.filter((name) => present.includes(name) && !PROJECT_FILES.includes(name));
  if (taken.length > 0) {
    throw new SamovarError(`${folder} already has ${taken.join(', ')}`, {
      remedy: 'Choose a new or empty folder.',
    });
  }

  for (const name of names)
    await cp(path.join(source, name), path.join(folder, name), { recursive: true, force: false });
  if (!present.includes('.gitignore')) await writeFile(path.join(folder, '.gitignore'), GITIGNORE);

  const manifest = JSON.parse(await readFile(path.join(source, 'package.json'), 'utf8')) as Manifest;
  if (!present.includes('package.json')) await dependOnSamovar(await realpath(folder), manifest);
  return {
    kept: present.filter((name) => PROJECT_FILES.includes(name) && name !== 'test'),
    packages: Object.keys(manifest.dependencies).filter((name) => name !== 'samovar'),
  };
}

/**
 * Makes the site depend on the copy of Samovar that is running. A version number would make npm fetch whichever
 * package a registry has under that name.
 */
async function dependOnSamovar(folder: string, manifest: Manifest): Promise<void> {
  const location = locationOfSamovar(folder);
  const dependencies = { ...manifest.dependencies, samovar: `file:${location.replaceAll(path.sep, '/')}` };
  const text = JSON.stringify({ ...manifest, name: packageNameOf(folder), dependencies }, null, 2);
  await writeFile(path.join(folder, 'package.json'), `${text}\n`);

  // These are the links that `npm install` would make, so the test and the editor work before it is run.
  const modules = path.join(folder, 'node_modules');
  if (existsSync(modules)) return;
  await mkdir(path.join(modules, '.bin'), { recursive: true });
  const target = path.isAbsolute(location) ? location : path.join('..', location);
  await symlink(target, path.join(modules, 'samovar'), 'junction');
  if (process.platform !== 'win32')
    await symlink('../samovar/bin/samovar.js', path.join(modules, '.bin/samovar'));
}

/** The path is relative if the site lies in the project that installed Samovar, since the two then move together. */
function locationOfSamovar(folder: string): string {
  const samovar = packageFile('.');
  const modules = path.dirname(samovar);
  const isInProject =
    path.basename(modules) === 'node_modules' &&
    `${folder}${path.sep}`.startsWith(path.dirname(modules) + path.sep);
  return isInProject ? path.relative(folder, samovar) : samovar;
}

function packageNameOf(folder: string): string {
  return (
    path
      .basename(folder)
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-') ?? 'site'
  );
}
