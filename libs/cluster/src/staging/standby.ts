import { setTimeout as sleep } from 'node:timers/promises';
import { Leader, type LeaderOptions } from './leader';
import { Fenced } from './lease';

const POLL_MILLIS = 250;
/** A leader that has only lost its connection, or whose Redis has restarted, gets this long to come back. */
const GRACE_MILLIS = 3000;

/**
 * Waits for as long as another staging leads the cluster, and then takes over. It writes nothing meanwhile.
 * @throws an AbortError once `signal` ends the wait
 */
export async function standBy(options: LeaderOptions, signal?: AbortSignal): Promise<Leader> {
  const { link, log } = options;
  let leader: string | undefined;
  // A cluster that has no leader at the start is taken at once.
  let takeoverAt = 0;
  for (; ; await sleep(POLL_MILLIS, undefined, { signal })) {
    const holder = await link.readLease().catch(() => undefined);
    if (holder && holder.name !== leader)
      log.info(`standing by, while another staging (${(leader = holder.name)}) leads`);
    if (holder !== null) takeoverAt = performance.now() + GRACE_MILLIS;
    if (performance.now() < takeoverAt) continue;
    try {
      const opened = await Leader.open(options);
      if (leader) log.warn(`taking over, because the lease of ${leader} has ended`);
      return opened;
    } catch (error) {
      // Another standby has been quicker, or Redis has gone again.
      if (!(error instanceof Fenced) && link.isConnected) throw error;
    }
  }
}
