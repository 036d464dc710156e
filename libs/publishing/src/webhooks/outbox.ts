import { SerialQueue } from '@samovar/common';
import { setTimeout as sleep } from 'node:timers/promises';
import type { WebhookDelivery } from '../api';
import type { Endpoint } from './endpoint';
import type { WebhookEvent } from './events';

const [SECOND, MINUTE] = [1000, 60_000];
const RETRY_DELAYS = [SECOND, 5 * SECOND, 30 * SECOND, 2 * MINUTE, 10 * MINUTE, 30 * MINUTE, 120 * MINUTE];
const MAX_UNDELIVERED = 100;
/** The status with which a receiver asks for no more attempts. */
const GONE = 410;

type Delivery = { -readonly [Member in keyof WebhookDelivery]: WebhookDelivery[Member] };

/** Sends events to one endpoint, one request at a time. An event that waits for a retry holds up no other. */
export class Outbox {
  private readonly requests = new SerialQueue();
  /** Oldest first. Aborting one gives it up. */
  private readonly undelivered = new Map<Delivery, AbortController>();
  private readonly finished: Delivery[] = [];
  private isClosed = false;

  /** @param onFailure is told of an event's first failed attempt, and of giving it up */
  constructor(
    readonly endpoint: Endpoint,
    private readonly onFailure: (delivery: WebhookDelivery) => void,
    private readonly retryDelays = RETRY_DELAYS,
  ) {}

  /** All that are undelivered, and the latest of the others. */
  get deliveries(): WebhookDelivery[] {
    return [...this.finished, ...this.undelivered.keys()];
  }

  /** Resolves with true once the event is delivered or given up, and with false if the outbox closes first. */
  async send(event: WebhookEvent): Promise<boolean> {
    if (this.isClosed) return false;
    const { type, release, time } = event;
    const webhook = this.endpoint.name;
    const delivery: Delivery = {
      webhook,
      event: type,
      release,
      time,
      state: 'sending',
      attempts: 0,
      problem: null,
    };
    const controller = new AbortController();
    this.undelivered.set(delivery, controller);
    if (this.undelivered.size > MAX_UNDELIVERED)
      [...this.undelivered.values()].find(({ signal }) => !signal.aborted)?.abort();

    const isDelivered = await this.deliver(event, delivery, controller.signal).catch(() => {
      delivery.problem = `more than ${MAX_UNDELIVERED} events were waiting`;
      return false;
    });
    this.undelivered.delete(delivery);
    if (this.isClosed && !isDelivered) return false;
    delivery.state = isDelivered ? 'delivered' : 'failed';
    if (this.finished.push(delivery) > MAX_UNDELIVERED) this.finished.shift();
    if (!isDelivered) this.onFailure(delivery);
    return true;
  }

  close(): void {
    this.isClosed = true;
    for (const controller of this.undelivered.values()) controller.abort();
  }

  /** It rejects only if `signal` is aborted. */
  private async deliver(event: WebhookEvent, delivery: Delivery, signal: AbortSignal): Promise<boolean> {
    for (;;) {
      const answer = await this.requests.run(() => this.endpoint.post(event, signal));
      const status = 'status' in answer ? answer.status : 0;
      const delay = this.retryDelays[delivery.attempts++];
      delivery.problem = null;
      if (status >= 200 && status < 300) return true;
      signal.throwIfAborted();
      delivery.problem = 'problem' in answer ? answer.problem : `it answered ${status}`;
      if (delay === undefined || status === GONE) return false;
      delivery.state = 'retrying';
      if (delivery.attempts === 1) this.onFailure(delivery);
      // The random factor keeps events that failed together from being retried together.
      await sleep(delay * (0.8 + Math.random() * 0.4), null, { signal, ref: false });
    }
  }
}
