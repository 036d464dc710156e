import { SamovarError } from '@samovar/common';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Link, type LeaseHolder, LeaseLapsed, type Recipient } from '../links/link';

const POLL_MILLIS = 100;

/** Another staging leads the cluster, or has led it since this one did, so this one may change nothing. */
export class Fenced extends SamovarError {
  static heldBy(cluster: string, { name }: LeaseHolder): Fenced {
    return new Fenced(`another staging (${name}) already holds the lease of cluster ${cluster}`, {
      remedy: 'Stop that one, start this one with --standby, or give it another cluster.name.',
    });
  }

  static succeeded(cluster: string): Fenced {
    return new Fenced(`another staging has led cluster ${cluster} since this one did`, {
      remedy: 'Start this one again.',
    });
  }
}

/**
 * The exclusive right to publish to a cluster, which Redis checks as part of every write. A lease that has
 * lapsed can be taken back, but never once another staging has had it.
 */
export class Lease {
  /** Set once the lease is lost for good. */
  loss: Fenced | null = null;

  private readonly name = `process ${process.pid} on ${hostname()}`;
  /** Redis numbers the leaders of a cluster. This is 0 until the lease has been acquired. */
  private term = 0;
  /** Whether Redis may be honouring a lease that the record has not confirmed. */
  private isInDoubt = false;

  /** @param ownsRecord remembers a successor even if Redis has been emptied */
  constructor(
    private readonly link: Link,
    private readonly millis: number,
    private readonly ownsRecord: () => Promise<boolean> = async () => true,
  ) {}

  /**
   * Takes the lease. If its holder has stopped renewing, as when its machine has died, this waits for the
   * lease to expire.
   * @throws Fenced as soon as the holder shows that it is alive
   */
  async acquire(): Promise<void> {
    let before: LeaseHolder | null = null;
    for (;;) {
      const answer = await this.link.holdLease(this.name, this.millis);
      if (typeof answer === 'number') return void (this.term = answer);
      if (before && answer.remainingMillis >= before.remainingMillis)
        throw Fenced.heldBy(this.link.cluster, answer);
      before = answer;
      await sleep(POLL_MILLIS);
    }
  }

  /** Prolongs the lease, and tells whether it could. It may run beside writes, because it takes nothing back. */
  async extend(): Promise<boolean> {
    return !this.isInDoubt && this.link.extendLease(this.millis);
  }

  /**
   * Prolongs the lease, or takes it back if it has lapsed. No write may be under way.
   * @throws Fenced
   */
  async renew(): Promise<void> {
    if (this.loss) throw this.loss;
    if (await this.extend()) return;
    this.isInDoubt = true;
    // The record is asked again afterwards, because the process may have been frozen in between.
    const isRegained =
      (await this.ownsRecord()) &&
      (await this.link.holdLease(this.name, this.millis, this.term)) === this.term &&
      (await this.ownsRecord());
    if (isRegained) return void (this.isInDoubt = false);

    await this.link.releaseLease();
    const { cluster } = this.link;
    const holder = await this.link.readLease();
    throw (this.loss = holder ? Fenced.heldBy(cluster, holder) : Fenced.succeeded(cluster));
  }

  /**
   * Runs writes that are safe to repeat. If the lease lapses, as when Redis restarts, they run again once it
   * has been taken back.
   * @throws Fenced
   */
  async during<T>(write: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        if (!this.isInDoubt) return await write();
      } catch (error) {
        if (!(error instanceof LeaseLapsed)) throw error;
      }
      await this.renew();
    }
  }

  /** @throws LeaseLapsed */
  async send(to: Recipient, message: Buffer): Promise<number> {
    if (this.isInDoubt) throw new LeaseLapsed();
    return this.link.sendAsLeader(to, message);
  }
}
