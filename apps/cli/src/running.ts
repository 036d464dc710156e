import { codeOf } from '@samovar/common';
import type { Running, RunningServer } from '@samovar/staging';
import { untilStopped } from './signals';
import { paint, print } from './terminal';

/**
 * Runs a service until the process is asked to stop, and prints `announce`'s lines once it is ready.
 * @param open may give up with an AbortError once its signal says that the process is to stop
 */
export async function runUntilStopped<T extends Running>(
  open: (stopping: AbortSignal) => Promise<T>,
  announce: (running: T) => string[],
): Promise<void> {
  const stopping = new AbortController();
  const stopped = untilStopped().then(() => stopping.abort());
  const running = await open(stopping.signal).catch((error: unknown) => {
    if (!stopping.signal.aborted || codeOf(error) !== 'ABORT_ERR') throw error;
  });
  if (!running) return;
  try {
    const announced = running.ready.then(() => print(announce(running).join('\n')));
    await Promise.race([stopped, running.failure, announced.then(() => stopped)]);
  } finally {
    await running.stop();
  }
}

/** Lists a server's addresses. The main URL comes first, because scripts read the first URL that is printed. */
export function addressesOf(
  title: string,
  { url, consoleUrl, controlAddress, opsUrl }: RunningServer,
): string[] {
  const others = Object.entries({ 'Control API': controlAddress, Console: consoleUrl, Ops: opsUrl });
  return [
    `${title} at ${paint('cyan', url)}`,
    ...others.flatMap(([label, address]) => (address === null ? [] : `${label}: ${address}`)),
  ];
}
