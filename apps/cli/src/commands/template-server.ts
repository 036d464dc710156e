import { once } from 'node:events';
import { settingsWithoutSite, urlOf } from '@samovar/config';
import type { Command } from 'commander';
import { KeyOption, addListenOptions, defineCommand, loadOptionsOf, setOption } from '../options';
import { untilStopped } from '../signals';
import { print } from '../terminal';

export function templateServerCommand(): Command {
  const definition = defineCommand('template-server', {
    details: 'A site names its URL in template.path. Anyone who can reach the port can read the sources.',
    examples: [
      'samovar template-server templates --port 8090',
      'samovar check hello --set template.path=http://127.0.0.1:8090',
    ],
  });
  return addListenOptions(definition)
    .argument('<dir>', 'the folder to share')
    .addOption(new KeyOption('--ext <list>', 'filter.allowed.ext', 'the extensions to share'))
    .addOption(setOption())
    .action(async (root: string, _options: unknown, command: Command) => {
      const settings = settingsWithoutSite(loadOptionsOf(command));
      const { createTemplateServer } = await import('@samovar/builder');
      const server = createTemplateServer({
        root,
        extensions: settings['filter.allowed.ext'],
        label: settings['template.source'],
      });
      await once(server.listen(settings['server.port'], settings['server.host']), 'listening');
      const stopped = untilStopped();
      print(`Sharing ${root} at ${urlOf(server)}`);
      await stopped;
    });
}
