import type { Command } from 'commander';
import { buildCommand } from './build';
import { checkCommand } from './check';
import { configCommand } from './config';
import { initCommand } from './init';
import { keygenCommand } from './keygen';
import { renderCommand } from './render';
import { templateServerCommand } from './template-server';

/**
 * Every command, under its heading in the help. All of these files load on every run, so each imports what
 * is heavy inside its action.
 */
export const COMMAND_GROUPS: Readonly<Record<string, readonly (() => Command)[]>> = {
  'Writing a site': [
    initCommand,
    checkCommand,
    renderCommand,
    configCommand,
    buildCommand,
    templateServerCommand,
  ],
  'Running a cluster': [keygenCommand],
  Releasing: [],
};
