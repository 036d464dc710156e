import { SamovarError } from '@samovar/common';
import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { defineCommand } from '../options';
import { print } from '../terminal';

export function keygenCommand(): Command {
  return defineCommand('keygen', {
    details: 'Writes private.pem, for staging alone, and public.pem, for the edges. It never replaces a key.',
    examples: ['samovar keygen keys'],
  })
    .argument('<dir>', 'the folder to write them in')
    .action(async (folder: string) => {
      const privateFile = path.join(folder, 'private.pem');
      const publicFile = path.join(folder, 'public.pem');
      const present = [privateFile, publicFile].find((file) => existsSync(file));
      if (present) {
        throw new SamovarError(`${present} already exists`, {
          remedy: 'Edges may trust it, so make a new pair in another folder.',
        });
      }

      const { generateKeyPair, writeDurably } = await import('@samovar/release');
      const { privatePem, publicPem } = generateKeyPair();
      await writeDurably(privateFile, privatePem, 0o600);
      await writeDurably(publicFile, publicPem, 0o644);
      print(`Wrote ${privateFile}, for "samovar staging --key". Keep it secret.`);
      print(`Wrote ${publicFile}, for "samovar edge --public-key".`);
    });
}
