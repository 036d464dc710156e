import type { Command } from 'commander';
import { countErrors, printChanges, printCompilation } from '../control/compilation-report';
import { type ControlFlags, callStaging, defineControlCommand } from '../control/connection';
import { paint, print, printError, printJson } from '../terminal';

export function compileCommand(): Command {
  return defineControlCommand('compile', {
    details: 'The edges are not touched.',
    examples: ['samovar compile --staging 127.0.0.1:50051', 'samovar compile news/today.tea'],
  })
    .argument('[path...]', 'take only these templates, files or folders, and the rest from the live release')
    .action(async (paths: string[], { json }: ControlFlags, command: Command) => {
      const compilation = await callStaging(command, (client, onProgress) =>
        client.compile({ paths }, onProgress),
      );
      const { release, changes } = compilation;
      if (!release) process.exitCode = 1;
      if (json) return printJson(compilation);
      printCompilation(compilation);
      if (!release)
        return printError(`the site has ${countErrors(compilation)}, so there is no new candidate.`);
      printChanges(changes);
      print(
        `Candidate ${paint('bold', release)} is in the preview, on staging's HTTP port. Publish it with:\n`,
      );
      print(`  samovar publish --release ${release}`);
    });
}
