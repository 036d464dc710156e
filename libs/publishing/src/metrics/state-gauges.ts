import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { type Health, Leader, type Link } from '@samovar/cluster';
import { CompileQueue } from '@samovar/compile-service';
import { Gauge, Registry } from 'prom-client';
import type { Mode } from '../api';
import { HistoryService } from '../history/history.service';
import { LINK, MODE } from '../tokens';

const HEALTHS: readonly Health[] = ['healthy', 'behind', 'refusing', 'silent'];

/** Edges choose their own names, so their series need a limit. The edges furthest behind are reported. */
const MAX_EDGES = 1000;

type Sample = readonly [labels: Record<string, string>, value: number];

/** Gauges of the fleet, the queue and the live release, which are read at each scrape. */
@Injectable()
export class StateGauges implements OnModuleInit {
  constructor(
    private readonly registry: Registry,
    private readonly leader: Leader,
    private readonly history: HistoryService,
    private readonly queue: CompileQueue,
    @Inject(LINK) private readonly link: Link,
    @Inject(MODE) private readonly mode: Mode,
  ) {}

  onModuleInit(): void {
    this.addFleet();
    this.addQueue();
    this.single('release_activated_timestamp_seconds', 'When the fleet was last changed.', () => {
      return (this.history.current?.time ?? 0) / 1000;
    });
    // Under `serve`, the edge in this process reports the release gauges.
    if (this.mode !== 'staging') return;
    this.addRelease();
    this.addRedis();
  }

  private addFleet(): void {
    this.labelled('edges', 'Edges, by health.', ['health'], () => {
      const edges = this.leader.fleet.edges();
      return HEALTHS.map((health) => [{ health }, edges.filter((edge) => edge.health === health).length]);
    });
    this.labelled('edge_lag_seconds', 'For how long an edge has lacked the latest change.', ['edge'], () =>
      this.leader.fleet
        .edges()
        .sort((a, b) => b.lagMillis - a.lagMillis)
        .slice(0, MAX_EDGES)
        .map(({ id, lagMillis }) => [{ edge: id }, lagMillis / 1000]),
    );
  }

  private addQueue(): void {
    this.labelled('queue_jobs', 'Unfinished compiles, and shares of one.', ['state'], async () =>
      Object.entries(await this.queue.depth()).map(([state, count]) => [{ state }, count]),
    );
    this.single('queue_oldest_job_seconds', 'The age of the oldest unfinished compile.', () => {
      return this.queue.oldestMillis / 1000;
    });
  }

  private addRelease(): void {
    this.labelled('release_info', 'The releases in force.', ['release', 'role'], () => {
      const { current } = this.history;
      const releases = Object.entries({ live: current?.live, canary: current?.canary?.release });
      return releases.flatMap(([role, release]): Sample[] => (release ? [[{ release, role }, 1]] : []));
    });
    this.single('release_sequence', 'The number of the latest change.', () => this.leader.sequence);
    this.single('release_announced', 'Whether the latest change has been written to Redis.', () =>
      Number(this.leader.isAnnounced || this.leader.isRecordBehind),
    );
  }

  private addRedis(): void {
    this.single('redis_connected', 'Whether Redis can be reached.', () => Number(this.link.isConnected));
    this.labelled(
      'redis_memory_bytes',
      "Redis's memory, and its limit if it has one.",
      ['kind'],
      async () => {
        const memory = await this.link.readMemory();
        const figures = Object.entries({ used: memory?.usedBytes, max: memory?.maxBytes });
        return figures.flatMap(([kind, bytes]): Sample[] => (bytes ? [[{ kind }, bytes]] : []));
      },
    );
  }

  private single(name: string, help: string, read: () => number): void {
    this.labelled(name, help, [], () => [[{}, read()]]);
  }

  private labelled(
    name: string,
    help: string,
    labelNames: string[],
    read: () => Sample[] | Promise<Sample[]>,
  ): void {
    new Gauge({
      name: `samovar_${name}`,
      help,
      labelNames,
      registers: [this.registry],
      async collect() {
        const samples = await read();
        this.reset();
        for (const [labels, value] of samples) this.set(labels, value);
      },
    });
  }
}
