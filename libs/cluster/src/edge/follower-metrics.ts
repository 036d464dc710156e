import { PREFIX } from '@samovar/telemetry';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { Link } from '../links/link';
import type { Refusal } from '../protocol/messages';
import type { Follower } from './follower';
import type { Serving } from './release-switcher';

interface Identified {
  readonly id: string;
}

type Watched = Pick<Follower<unknown>, 'serving' | 'lagMillis' | 'refusal'>;

const REFUSALS: readonly Refusal['kind'][] = ['signature', 'hash', 'format', 'sequence', 'incompatible'];

/** The metrics of following a cluster. They belong to the process, so they go on when `serve` replaces its follower. */
export class FollowerMetrics {
  private readonly releases: Gauge<'release' | 'role'>;
  private readonly refusals: Counter<'kind'>;
  private follower: Watched | undefined;
  private link: Link | undefined;
  private switchedAt = 0;

  constructor(private readonly registry: Registry) {
    this.releases = new Gauge({
      name: `${PREFIX}release_info`,
      help: 'The releases in force.',
      labelNames: ['release', 'role'],
      registers: [registry],
    });
    this.refusals = new Counter({
      name: `${PREFIX}release_refusals_total`,
      help: 'Releases refused.',
      labelNames: ['kind'],
      registers: [registry],
    });
    for (const kind of REFUSALS) this.refusals.inc({ kind }, 0);
    this.addGauges();
  }

  watch(follower: Watched, link: Link): void {
    this.follower = follower;
    this.link = link;
  }

  recordSwitch({ live, canary }: Serving<Identified>): void {
    this.switchedAt = Date.now();
    this.releases.reset();
    this.releases.set({ release: live.id, role: 'live' }, 1);
    if (canary) this.releases.set({ release: canary.release.id, role: 'canary' }, 1);
  }

  recordRefusal({ kind }: Refusal): void {
    this.refusals.inc({ kind });
  }

  private addGauges(): void {
    this.gauge(
      'release_sequence',
      'The number of the activation in force.',
      () => this.follower?.serving?.sequence ?? 0,
    );
    this.gauge(
      'release_lag_seconds',
      'How long a later activation has been known.',
      () => (this.follower?.lagMillis ?? 0) / 1000,
    );
    this.gauge(
      'release_switch_timestamp_seconds',
      'When the release last changed.',
      () => this.switchedAt / 1000,
    );
    this.gauge('release_refused', '1 from a refusal until the next switch.', () =>
      this.follower?.refusal ? 1 : 0,
    );
    this.gauge(
      'canary_percent',
      'The share of visitors who get the canary.',
      () => this.follower?.serving?.canary?.percent ?? 0,
    );
    this.gauge('redis_connected', '1 while Redis is reachable.', () => (this.link?.isConnected ? 1 : 0));
  }

  private gauge(name: string, help: string, read: () => number): void {
    new Gauge({
      name: PREFIX + name,
      help,
      registers: [this.registry],
      collect(): void {
        this.set(read());
      },
    });
  }
}
