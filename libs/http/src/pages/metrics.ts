import type { Follower, Link, Refusal, Serving } from '@samovar/cluster';
import type { Settings } from '@samovar/config';
import { OVERLOAD_REASONS, type OverloadReason } from '@samovar/host';
import { PREFIX, RequestMetrics } from '@samovar/telemetry';
import { type Aggregator, Counter, Gauge, type Registry } from 'prom-client';

interface Identified {
  readonly id: string;
}

const REFUSALS: readonly Refusal['kind'][] = ['signature', 'hash', 'format', 'sequence', 'incompatible'];

/** An edge's metrics. They belong to the process, so they go on when `serve` replaces its `Edge`. */
export class EdgeMetrics {
  readonly requests: RequestMetrics;
  private readonly releases: Gauge<'release' | 'role'>;
  private readonly refusals: Counter<'kind'>;
  private readonly overloads: Counter<'reason'>;
  private follower: Follower<Identified> | undefined;
  private link: Link | undefined;
  private switchedAt = 0;

  constructor(
    private readonly registry: Registry,
    settings: Settings,
  ) {
    this.requests = new RequestMetrics(registry, settings);
    this.releases = new Gauge({
      name: `${PREFIX}release_info`,
      help: 'The releases in force.',
      labelNames: ['release', 'role'],
      aggregator: 'max',
      registers: [registry],
    });
    this.refusals = new Counter({
      name: `${PREFIX}release_refusals_total`,
      help: 'Releases refused, by each worker.',
      labelNames: ['kind'],
      registers: [registry],
    });
    for (const kind of REFUSALS) this.refusals.inc({ kind }, 0);
    this.overloads = new Counter({
      name: `${PREFIX}requests_refused_total`,
      help: 'Requests refused or cut short for the sake of the others.',
      labelNames: ['reason'],
      registers: [registry],
    });
    for (const reason of OVERLOAD_REASONS) this.overloads.inc({ reason }, 0);
    this.addGauges();
  }

  watch(follower: Follower<Identified>, link: Link): void {
    this.follower = follower;
    this.link = link;
  }

  recordSwitch({ live, canary }: Serving<Identified>): void {
    this.switchedAt = Date.now();
    this.requests.noteReleases(canary ? [live.id, canary.release.id] : [live.id]);
    this.releases.reset();
    this.releases.set({ release: live.id, role: 'live' }, 1);
    if (canary) this.releases.set({ release: canary.release.id, role: 'canary' }, 1);
  }

  recordOverload(reason: OverloadReason): void {
    this.overloads.inc({ reason });
  }

  recordRefusal({ kind }: Refusal): void {
    this.refusals.inc({ kind });
  }

  /** Each gauge's aggregator picks the worst value among the workers, so that one lagging worker shows. */
  private addGauges(): void {
    this.gauge('release_sequence', 'The number of the activation in force.', 'min', () => {
      return this.follower?.serving?.sequence ?? 0;
    });
    this.gauge('release_lag_seconds', 'How long a later activation has been known.', 'max', () => {
      return (this.follower?.lagMillis ?? 0) / 1000;
    });
    this.gauge('release_switch_timestamp_seconds', 'When the release last changed.', 'min', () => {
      return this.switchedAt / 1000;
    });
    this.gauge('release_refused', '1 from a refusal until the next switch.', 'max', () => {
      return this.follower?.refusal ? 1 : 0;
    });
    this.gauge('canary_percent', 'The share of visitors who get the canary.', 'max', () => {
      return this.follower?.serving?.canary?.percent ?? 0;
    });
    this.gauge('redis_connected', '1 while Redis is reachable.', 'min', () => {
      return this.link?.isConnected ? 1 : 0;
    });
  }

  private gauge(name: string, help: string, aggregator: Aggregator, read: () => number): void {
    new Gauge({
      name: PREFIX + name,
      help,
      aggregator,
      registers: [this.registry],
      collect(): void {
        this.set(read());
      },
    });
  }
}
