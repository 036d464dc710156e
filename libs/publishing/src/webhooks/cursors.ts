import { messageOf } from '@samovar/common';
import type { Log } from '@samovar/sdk';
import type { Journal } from '../record/journal';
import type { WebhookCursor } from '../record/record';

/** The journal is rewritten only once this many of its entries are of no use. */
const SPARE_ENTRIES = 100;

interface Position {
  /** The latest activation whose event has been begun. */
  begun: number;
  /** In ascending order. */
  readonly unfinished: Set<number>;
}

/** Records how far each webhook has come through the activations, so that the next staging goes on from there. */
export class Cursors {
  private readonly positions = new Map<string, Position>();

  /** @param latest the number of the latest activation, after which a new webhook begins */
  constructor(
    private readonly journal: Journal<WebhookCursor>,
    webhooks: readonly string[],
    latest: number,
    private readonly log: Log,
  ) {
    for (const webhook of webhooks) {
      const stored = journal.entries.findLast((cursor) => cursor.webhook === webhook);
      this.positions.set(webhook, { begun: stored?.sequence ?? latest, unfinished: new Set() });
      if (!stored) this.write(journal.append({ webhook, sequence: latest }));
    }
    // A webhook that comes back after it was removed is not sent all that it has missed.
    this.write(journal.retain(({ webhook }) => this.positions.has(webhook)));
  }

  get leastBegun(): number {
    return Math.min(...[...this.positions.values()].map(({ begun }) => begun));
  }

  /** Returns false if the webhook has already come this far. */
  begin(webhook: string, sequence: number): boolean {
    const position = this.positions.get(webhook)!;
    if (sequence <= position.begun) return false;
    position.unfinished.add((position.begun = sequence));
    return true;
  }

  finish(webhook: string, sequence: number): void {
    const { journal } = this;
    const { begun, unfinished } = this.positions.get(webhook)!;
    unfinished.delete(sequence);
    const [earliest = begun + 1] = unfinished;
    this.write(journal.append({ webhook, sequence: earliest - 1 }));
    if (journal.entries.length < this.positions.size + SPARE_ENTRIES) return;
    this.write(
      journal.retain(
        (cursor) => cursor === journal.entries.findLast((last) => last.webhook === cursor.webhook),
      ),
    );
  }

  /** A failure only makes the next staging repeat some events. */
  private write(writing: Promise<void>): void {
    writing.catch((error: unknown) =>
      this.log.warn(`cannot record the webhooks' progress: ${messageOf(error)}`),
    );
  }
}
