import { messageOf } from '@samovar/common';
import type { Log } from '@samovar/sdk';

/**
 * Logs errors that nothing catches.
 *
 * A promise that an application forgot to await must not end every other visitor's request. An
 * uncaught exception still ends the process, whose state is then unknown, but reaches the log first.
 */
export function logStrayErrors(log: Log): void {
  process.on('unhandledRejection', (err) => log.error(`unhandled rejection: ${messageOf(err)}`, { err }));
  process.on('uncaughtExceptionMonitor', (err) =>
    log.error(`uncaught exception: ${messageOf(err)}`, { err }),
  );
}
