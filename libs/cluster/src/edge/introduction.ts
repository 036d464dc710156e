import { randomUUID } from 'node:crypto';
import { InvalidRelease, type Keyring } from '@samovar/release';
import type { Link } from '../links/link';
import { post } from '../protocol/post';
import { Watch } from '../watch';

const STAGING_WAIT_MILLIS = 1000;
const PEERS_WAIT_MILLIS = 300;

/**
 * An edge that has just started has seen no sequence number, so an old activation put back in Redis
 * would look current. It therefore asks staging to sign a fresh challenge together with the latest
 * number and, failing that, asks the other edges whether they know a later activation.
 */
export class Introduction {
  private readonly nonce = randomUUID();
  private readonly answers = new Watch();
  private confirmedSequence: number | null = null;
  private hasAsked = false;

  constructor(
    private readonly link: Link,
    private readonly keys: Keyring,
    private readonly requiresStaging: boolean,
  ) {}

  /** For heartbeats to carry until staging has answered. */
  get challenge(): string | null {
    return this.confirmedSequence === null ? this.nonce : null;
  }

  /** Whether the edge knows enough to start serving an activation with this number. */
  permits(sequence: number): boolean {
    if (this.confirmedSequence !== null) return sequence >= this.confirmedSequence;
    return this.hasAsked && !this.requiresStaging;
  }

  hear(signed: unknown): void {
    try {
      const { nonce, cluster, sequence } = this.keys.verify('confirmation', signed);
      if (nonce !== this.nonce || cluster !== this.link.cluster || typeof sequence !== 'number') return;
      this.confirmedSequence ??= sequence;
      this.answers.notify();
    } catch (error) {
      if (!(error instanceof InvalidRelease)) throw error;
    }
  }

  /**
   * Waits for answers, the first time only.
   * @param greet sends the challenge, and gives how many may have heard it
   * @param sequence the latest that the edge knows of
   */
  async ask(greet: () => Promise<number>, sequence: number): Promise<void> {
    const isConfirmed = (): boolean => this.confirmedSequence !== null;
    if (this.hasAsked || isConfirmed()) return;
    if ((await greet()) > 0 && (await this.answers.until(isConfirmed, STAGING_WAIT_MILLIS))) return;
    const hearers = await post(this.link, 'edge', { type: 'query', from: this.link.id, sequence });
    if (hearers > 1) await this.answers.until(isConfirmed, PEERS_WAIT_MILLIS);
    this.hasAsked = hearers > 0;
  }
}
