import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MILLIS = 25;

/** Tries until `attempt` stops throwing, and gives its result. At the deadline it throws the last failure. */
export async function eventually<T>(attempt: () => T | Promise<T>, millis = 30_000): Promise<T> {
  const deadline = Date.now() + millis;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(POLL_MILLIS);
    }
  }
}
