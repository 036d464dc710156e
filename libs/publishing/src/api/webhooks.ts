/** One event on its way to one webhook. */
export interface WebhookDelivery {
  /** The webhook's name. Its URL may be a secret. */
  readonly webhook: string;
  /** Such as `release.published`. */
  readonly event: string;
  readonly release: string | null;
  /** When the event happened. */
  readonly time: number;
  /** A `failed` one has been given up. */
  readonly state: 'sending' | 'retrying' | 'delivered' | 'failed';
  readonly attempts: number;
  /** Why the latest attempt failed, or null. */
  readonly problem: string | null;
}
