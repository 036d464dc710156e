import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Leader } from '@samovar/cluster';
import { SerialQueue, messageOf } from '@samovar/common';
import { NO_SOURCES, changesBetween } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Activation, Mode, WebhookDelivery, Webhooks } from '../api';
import { AuditService } from '../history/audit.service';
import { HistoryService } from '../history/history.service';
import { StagingRecord } from '../record/record';
import { LOG, MODE, SITE } from '../tokens';
import { Cursors } from './cursors';
import { Endpoint } from './endpoint';
import { type Impact, type Refusal, changeEvent, refusalEvent } from './events';
import { Outbox } from './outbox';
import { purgeBetween } from './purge';
import { routingOf } from './routing';

const POLL_MILLIS = 100;

/**
 * Sends an event for each activation in the record, so none is lost with a staging that dies before it is
 * delivered. All its work is in the background.
 */
@Injectable()
export class WebhookService implements Webhooks, OnModuleDestroy {
  private readonly outboxes: Outbox[];
  private readonly cursors: Cursors;
  private readonly serial = new SerialQueue();
  private isStopping = false;

  constructor(
    private readonly stored: StagingRecord,
    private readonly history: HistoryService,
    private readonly audit: AuditService,
    private readonly leader: Leader,
    @Inject(SITE) private readonly site: SiteConfig,
    @Inject(MODE) mode: Mode,
    @Inject(LOG) private readonly log: Log,
  ) {
    // An author who runs `serve` on the same configuration must not purge the real site's cache.
    const endpoints = mode === 'staging' ? Endpoint.allOf(site) : [];
    this.outboxes = endpoints.map(
      (endpoint) => new Outbox(endpoint, (delivery) => this.auditFailure(delivery)),
    );
    const names = endpoints.map(({ name }) => name);
    this.cursors = new Cursors(stored.webhooks, names, history.current?.sequence ?? 0, log);
  }

  deliveries(): WebhookDelivery[] {
    return this.outboxes.flatMap(({ deliveries }) => deliveries).sort((a, b) => b.time - a.time);
  }

  /** Sends the activations that any webhook has not been sent. Call it after a change, and as staging starts. */
  announceChanges(): void {
    if (this.outboxes.length === 0) return;
    const { entries } = this.stored.activations;
    const start = entries.findLastIndex(({ sequence }) => sequence <= this.cursors.leastBegun) + 1;
    for (let at = start; at < entries.length; at++) {
      const [before, activation] = [entries[at - 1], entries[at]!];
      const due = this.outboxes.filter(({ endpoint }) =>
        this.cursors.begin(endpoint.name, activation.sequence),
      );
      this.serial
        .run(() => this.announce(activation, before, due))
        .catch((error: unknown) => this.log.error(`cannot tell the webhooks: ${messageOf(error)}`));
    }
  }

  announceRefusal(refusal: Refusal): void {
    const event = refusalEvent(this.site.settings['cluster.name'], refusal);
    for (const outbox of this.outboxes) void outbox.send(event);
  }

  onModuleDestroy(): void {
    this.isStopping = true;
    for (const outbox of this.outboxes) outbox.close();
  }

  private async announce(
    activation: Activation,
    before: Activation | undefined,
    due: Outbox[],
  ): Promise<void> {
    await this.untilServed(activation);
    const event = changeEvent(
      this.site.settings['cluster.name'],
      activation,
      await this.impactOf(activation, before),
    );
    for (const outbox of due) {
      void outbox
        .send(event)
        .then((isFinished) => isFinished && this.cursors.finish(outbox.endpoint.name, activation.sequence));
    }
  }

  /** A cache that is purged before the edges have switched would fill with the old pages again. */
  private async untilServed({ sequence }: Activation): Promise<void> {
    const { leader } = this;
    const waitWhile = async (isEarly: () => boolean): Promise<void> => {
      while (!this.isStopping && isEarly()) await sleep(POLL_MILLIS, null, { ref: false });
    };
    await waitWhile(() => !leader.isRecordBehind && (leader.sequence < sequence || !leader.isAnnounced));
    const deadline = performance.now() + this.site.settings['cluster.deadline'];
    const { fleet } = leader;
    await waitWhile(
      () =>
        performance.now() < deadline &&
        fleet.all().some((edge) => fleet.isExpected(edge) && edge.heartbeat.sequence < sequence),
    );
  }

  private async impactOf({ live, canary }: Activation, before: Activation | undefined): Promise<Impact> {
    const previous = before?.live ?? null;
    const served = [before?.live, before?.canary?.release].filter((id) => id !== undefined);
    try {
      const after = await this.history.bundle(canary?.release ?? live);
      const bundles = await Promise.all(served.map((id) => this.history.bundle(id)));
      // When a canary ends, only its own visitors see a change.
      const from = bundles.find(({ release }) => release.id !== after.release.id);
      const changes = changesBetween(from?.snapshot ?? NO_SOURCES, after.snapshot);
      const routing = routingOf(after.release, this.site.settings, this.leader.fleet.forwards());
      const earlier = before ? bundles : [{ ...after, snapshot: NO_SOURCES }];
      const { paths, purgeAll } = purgeBetween(earlier, after, routing);
      return { previous, changes, paths, purgeAll: purgeAll || !from };
    } catch (error) {
      this.log.warn(`the webhooks are told to purge everything: ${messageOf(error)}`);
      return { previous, changes: [], paths: [], purgeAll: true };
    }
  }

  private auditFailure({ webhook, event, release, state, attempts, problem }: WebhookDelivery): void {
    const next = state === 'failed' ? `It is given up after attempt ${attempts}` : 'It will be tried again';
    const detail = `${webhook} did not get ${event}: ${problem}. ${next}`;
    void this.audit.record({ operator: 'staging', action: 'webhook', outcome: 'failed', release, detail });
  }
}
