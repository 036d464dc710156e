import type { Command } from 'commander';
import { configCommand } from './config';
import { initCommand } from './init';

/**
 * Every command, under its heading in the help. All of these files load on every run, so each imports what
 * is heavy inside its action.
 */
export const COMMAND_GROUPS: Readonly<Record<string, readonly (() => Command)[]>> = {
  'Writing a site': [initCommand, configCommand],
  'Running a cluster': [],
  Releasing: [],
};
