import { type RunOptions, Running } from './processes';

/**
 * Runs a command line as a terminal does: stopping it is Ctrl-C, which reaches every process that it has started.
 * A signal to `npm start` alone would leave its server running.
 */
export function startInTerminal(command: string, options?: RunOptions) {
  const script = `set -m; ${command} & trap 'kill -INT -- -$!' TERM; wait $! || wait $!`;
  return new Running('bash', ['-c', script], options);
}
