import {
  type AuditEntry,
  type HistoryEntry,
  type Services,
  type WebhookDelivery,
  sumTallies,
} from '@samovar/publishing';
import type { int } from '@samovar/sdk';
import { listingOf, searchFor } from '../listing';
import type { ClusterFunctions, FleetView, ShownRelease } from '../views/cluster';
import type { Listing } from '../views/lists';

const DELIVERED_SHOWN = 5;

export class Cluster implements ClusterFunctions {
  constructor(private readonly services: Services) {}

  async getFleet(): Promise<FleetView> {
    const status = await this.services.fleet.status();
    // Without Redis no heartbeat arrives, so the last rates say nothing of the present.
    const edges = status.edges.map((edge) => (status.connected ? edge : { ...edge, rates: null }));
    const rates = edges.flatMap((edge) => edge.rates ?? []);
    return {
      ...status,
      edges,
      healthy: edges.filter(({ health }) => health === 'healthy').length,
      rates: rates.length > 0 ? sumTallies(rates) : null,
      reporting: rates.length,
    };
  }

  getActivation(): HistoryEntry | undefined {
    return this.services.history.entries(1)[0];
  }

  getActivations(limit: int): HistoryEntry[] {
    return this.services.history.entries(limit);
  }

  getPreviousRelease(): string | undefined {
    return this.services.history.previous;
  }

  getReleases(part: int | null): Listing<ShownRelease> {
    const entries = this.services.history.entries();
    const kept = new Set(this.getKeptReleases().map(({ release }) => release));
    return listingOf([...entries.entries()], part, ([at, entry]) => {
      const before = entries[at + 1]?.live;
      const isKept = kept.has(entry.release);
      const base = isKept && before && before !== entry.release && kept.has(before) ? before : null;
      return { entry, base, canRestore: entry.state === 'kept' && entry.release !== entries[0]?.live };
    });
  }

  getKeptReleases(): HistoryEntry[] {
    const latest = new Map<string, HistoryEntry>();
    for (const entry of this.services.history.entries()) {
      if (entry.state !== 'pruned' && !latest.has(entry.release)) latest.set(entry.release, entry);
    }
    return [...latest.values()];
  }

  getWebhookDeliveries(): WebhookDelivery[] {
    let delivered = 0;
    return this.services.webhooks
      .deliveries()
      .filter(({ state }) => state !== 'delivered' || ++delivered <= DELIVERED_SHOWN);
  }

  getAuditTrail(query: string | null, part: int | null): Listing<AuditEntry> {
    const matches = searchFor(query);
    const entries = this.services.audit
      .entries()
      .filter(({ operator, action, outcome, detail, release }) =>
        matches(operator, action, outcome, detail, release),
      );
    return listingOf(entries, part, (entry) => entry);
  }
}
