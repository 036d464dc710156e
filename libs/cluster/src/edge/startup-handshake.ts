import { randomUUID } from 'node:crypto';
import { InvalidRelease, type Keyring } from '@samovar/release';
import type { Link } from '../links/link';
import { trySend } from '../protocol/try-send';
import { ConditionVariable } from '../condition-variable';

const STAGING_WAIT_MILLIS = 1000;
const PEERS_WAIT_MILLIS = 300;

/**
 * Protects a starting edge from a replay. The edge has seen no sequence number yet, so an old activation put
 * back in Redis would look current. It therefore asks staging to sign a fresh nonce together with the latest
 * number. If staging does not answer, it asks the other edges for a later activation.
 */
export class StartupHandshake {
  private readonly nonce = randomUUID();
  private readonly answers = new ConditionVariable();
  private confirmedSequence: number | null = null;
  private hasAsked = false;

  constructor(
    private readonly link: Link,
    private readonly keys: Keyring,
    private readonly requiresStaging: boolean,
  ) {}

  /** The nonce that heartbeats carry until staging has answered. */
  get challenge(): string | null {
    return this.confirmedSequence === null ? this.nonce : null;
  }

  /** Whether the edge knows enough to start serving an activation with this number. */
  permits(sequence: number): boolean {
    if (this.confirmedSequence !== null) return sequence >= this.confirmedSequence;
    return this.hasAsked && !this.requiresStaging;
  }

  receiveConfirmation(signed: unknown): void {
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
   * Asks staging, then the other edges, and waits briefly for answers. Once it has asked, it does nothing.
   * @param greet sends the challenge, and returns how many subscribers received it
   * @param sequence the latest sequence number that the edge knows
   */
  async ask(greet: () => Promise<number>, sequence: number): Promise<void> {
    const isConfirmed = (): boolean => this.confirmedSequence !== null;
    if (this.hasAsked || isConfirmed()) return;
    if ((await greet()) > 0 && (await this.answers.until(isConfirmed, STAGING_WAIT_MILLIS))) return;
    const subscribers = await trySend(this.link, 'edge', { type: 'query', from: this.link.id, sequence });
    if (subscribers > 1) await this.answers.until(isConfirmed, PEERS_WAIT_MILLIS);
    this.hasAsked = subscribers > 0;
  }
}
