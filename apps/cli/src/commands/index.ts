import type { Command } from 'commander';
import { buildCommand } from './build';
import { checkCommand } from './check';
import { compileCommand } from './compile';
import { configCommand } from './config';
import { edgeCommand } from './edge';
import { initCommand } from './init';
import { keygenCommand } from './keygen';
import { promoteCommand } from './promote';
import { publishCommand } from './publish';
import { releasesCommand } from './releases';
import { renderCommand } from './render';
import { rollbackCommand } from './rollback';
import { serveCommand } from './serve';
import { stagingCommand } from './staging';
import { statusCommand } from './status';
import { templateServerCommand } from './template-server';
import { workerCommand } from './worker';

/**
 * Every command, under its heading in the help. All of these files load on every run, so each imports what
 * is heavy inside its action.
 */
export const COMMAND_GROUPS: Readonly<Record<string, readonly (() => Command)[]>> = {
  'Writing a site': [
    initCommand,
    serveCommand,
    checkCommand,
    renderCommand,
    configCommand,
    buildCommand,
    templateServerCommand,
  ],
  'Running a cluster': [keygenCommand, stagingCommand, edgeCommand, workerCommand],
  Releasing: [
    compileCommand,
    publishCommand,
    promoteCommand,
    rollbackCommand,
    releasesCommand,
    statusCommand,
  ],
};
