import { SamovarError } from '@samovar/common';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Link, Rival } from '../links/link';

const POLL_MILLIS = 100;

/** Another staging holds the cluster's lease, so this one may change nothing. */
export class Fenced extends SamovarError {
  constructor(cluster: string, rival: string) {
    super(`another staging (${rival}) already holds the lease of cluster ${cluster}`, {
      remedy: 'Stop that one, or give this one another cluster.name.',
    });
  }
}

/** The right to publish. Redis checks it again as the committed state is written. */
export class Lease {
  private readonly name = `process ${process.pid} on ${hostname()}`;

  constructor(
    private readonly link: Link,
    private readonly millis: number,
  ) {}

  /**
   * Outwaits a holder that has stopped renewing, as one does whose machine has died.
   * @throws Fenced as soon as the holder shows that it is alive
   */
  async acquire(): Promise<void> {
    let before: Rival | null = null;
    for (;;) {
      const rival = await this.link.holdLease(this.name, this.millis);
      if (!rival) return;
      if (before && rival.remainingMillis >= before.remainingMillis)
        throw new Fenced(this.link.cluster, rival.name);
      before = rival;
      await sleep(POLL_MILLIS);
    }
  }

  /** @throws Fenced */
  async renew(): Promise<void> {
    const rival = await this.link.holdLease(this.name, this.millis);
    if (rival) throw new Fenced(this.link.cluster, rival.name);
  }
}
