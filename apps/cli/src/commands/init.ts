import { Argument, type Command } from 'commander';
import { createSite } from '../new-site';
import { defineCommand } from '../options';
import { print, printCommand } from '../terminal';

const EXAMPLES = ['hello', 'news', 'contacts'];

export function initCommand(): Command {
  return defineCommand('init', {
    details:
      'By default it is a strict site with a layout, a typed application and a test. No existing file is ever replaced.',
    examples: ['samovar init hello', 'samovar init paper news'],
  })
    .argument('<dir>', 'the folder to make it in')
    .addArgument(new Argument('[example]', 'the example to copy').choices(EXAMPLES).default('hello'))
    .action(async (folder: string, example: string) => {
      const { kept, packages } = await createSite(folder, example);
      if (kept.length > 0) print(`Kept the folder's own ${kept.join(', ')}.`);
      if (packages.length === 0) {
        print(`Made a site in ${folder}. Serve it with:`);
        printCommand('serve', folder, '--watch');
      } else if (kept.includes('package.json')) {
        print(`Made a site in ${folder}. It needs these packages: ${packages.join(', ')}.`);
      } else {
        print(`Made a site in ${folder}. In that folder, run "npm install" and then "npm start".`);
      }
    });
}
