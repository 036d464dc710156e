import type { Running, RunningServer } from '@samovar/staging';
import { untilStopped } from './signals';
import { paint, print } from './terminal';

/** Runs a service until the process is asked to stop, and prints `announce`'s lines once it is ready. */
export async function runUntilStopped<T extends Running>(
  open: () => Promise<T>,
  announce: (running: T) => string[],
): Promise<void> {
  const stopped = untilStopped();
  const running = await open();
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
