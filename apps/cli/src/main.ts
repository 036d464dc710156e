import { CommanderError } from 'commander';
import { createProgram } from './program';
import { printError } from './terminal';

const FAILED = 1;
const WRONG_USAGE = 2;

/**
 * Runs one command and ends the process. An action reports failure by throwing, or by setting
 * `process.exitCode`; a server's action lasts until the server has stopped.
 */
export async function main(args: readonly string[]): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // EPIPE means that the reader has closed the pipe, as `head` does, which is not a failure.
    if (error.code !== 'EPIPE') throw error;
  });

  // If a promise never settles and the event loop empties, Node would exit silently with code 0.
  process.once('beforeExit', () => {
    printError(
      "stopped while waiting for a promise that nothing can settle. Check each application's and plugin's init and destroy.",
    );
    process.exitCode = FAILED;
  });

  try {
    const program = await createProgram(args);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    } else {
      const { explain } = await import('./failures.js');
      printError(explain(error));
      process.exitCode = FAILED;
    }
  }

  // A timer or socket that an application left open must not keep a finished command alive.
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
  );
  process.exit();
}
