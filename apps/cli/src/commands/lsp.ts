import { type Command, Option } from 'commander';
import { defineCommand } from '../options';

export function lspCommand(): Command {
  return (
    defineCommand('lsp', {
      details:
        'An editor starts it. It finds each site from the templates that are opened, and runs none of its code.',
      examples: ['samovar lsp --stdio'],
    })
      .option('--stdio', 'speak on standard input and output, which is also the default')
      // Some editors add this, and the protocol's library reads it: the server ends when that process does.
      .addOption(new Option('--clientProcessId <pid>').hideHelp())
      .action(async () => {
        const { serveLanguage } = await import('@samovar/language-server');
        await serveLanguage(process.stdin, process.stdout);
      })
  );
}
