import type { PromoteRequestInput } from '@samovar/control';
import type { Command } from 'commander';
import { KeyOption } from '../options';
import { type ControlFlags, defineControlCommand, parseReleaseId } from './connection';

export interface ChangeFlags extends ControlFlags {
  readonly message?: string;
  readonly from?: string;
  readonly requireEdges?: string;
  readonly force?: boolean;
}

/** A command that changes what the fleet serves. */
export function defineChangeCommand(...args: Parameters<typeof defineControlCommand>): Command {
  return defineControlCommand(...args)
    .option('-m, --message <text>', 'a note for the history')
    .option('--from <id>', 'do nothing unless this is the live release or the canary', parseReleaseId)
    .addOption(
      new KeyOption(
        '--require-edges <n|p%>',
        'staging.requireEdges',
        'do nothing unless this many edges accept',
      ),
    )
    .option('--force', "override staging's guards, which the audit trail notes");
}

/** The fields that the requests of all those commands have. */
export function termsOf({ message, from, requireEdges, force }: ChangeFlags): PromoteRequestInput {
  return { message, from, requireEdges, force };
}
