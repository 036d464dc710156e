import { SamovarError } from '@samovar/common';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Link, LeaseHolder } from '../links/link';

const POLL_MILLIS = 100;

/** Another staging holds the cluster's lease, so this one may change nothing. */
export class Fenced extends SamovarError {
  constructor(cluster: string, holder: string) {
    super(`another staging (${holder}) already holds the lease of cluster ${cluster}`, {
      remedy: 'Stop that one, or give this one another cluster.name.',
    });
  }
}

/** The exclusive right to publish to a cluster. Redis checks it again as the committed state is written. */
export class Lease {
  private readonly name = `process ${process.pid} on ${hostname()}`;

  constructor(
    private readonly link: Link,
    private readonly millis: number,
  ) {}

  /**
   * Takes the lease. If its holder has stopped renewing, as when its machine has died, this waits for the
   * lease to expire.
   * @throws Fenced as soon as the holder shows that it is alive
   */
  async acquire(): Promise<void> {
    let before: LeaseHolder | null = null;
    for (;;) {
      const holder = await this.link.holdLease(this.name, this.millis);
      if (!holder) return;
      if (before && holder.remainingMillis >= before.remainingMillis)
        throw new Fenced(this.link.cluster, holder.name);
      before = holder;
      await sleep(POLL_MILLIS);
    }
  }

  /** @throws Fenced */
  async renew(): Promise<void> {
    const holder = await this.link.holdLease(this.name, this.millis);
    if (holder) throw new Fenced(this.link.cluster, holder.name);
  }
}
