import { SamovarError } from '@samovar/common';
import type { Command } from 'commander';
import { cp, mkdir, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { defineCommand } from '../options';
import { packageFile } from '../package';
import { print, printCommand } from '../terminal';

const STATE_FOLDER = '.samovar';

export function initCommand(): Command {
  return defineCommand('init', {
    details: 'It has a layout, a stylesheet and a typed application. No existing file is ever replaced.',
    examples: ['samovar init hello'],
  })
    .argument('<dir>', 'the folder to make it in')
    .action(async (folder: string) => {
      await copyStarter(folder);
      print(`Made a site in ${folder}. Serve it with:`);
      printCommand('serve', folder, '--watch');
    });
}

async function copyStarter(folder: string): Promise<void> {
  const starter = packageFile('examples/hello');
  const names = (await readdir(starter)).filter((name) => name !== STATE_FOLDER);
  await mkdir(folder, { recursive: true });

  const present = await readdir(folder);
  const taken = names.filter((name) => present.includes(name));
  if (taken.length > 0) {
    throw new SamovarError(`${folder} already has ${taken.join(', ')}`, {
      remedy: 'Choose a new or empty folder.',
    });
  }

  for (const name of names) await cp(path.join(starter, name), path.join(folder, name), { recursive: true });
  // npm leaves a .gitignore out of a package, so it cannot be copied.
  if (!present.includes('.gitignore')) {
    await writeFile(path.join(folder, '.gitignore'), `${STATE_FOLDER}/\nnode_modules/\n`);
  }
}
