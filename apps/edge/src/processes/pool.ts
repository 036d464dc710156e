import { SamovarError } from '@samovar/common';
import type { Log } from '@samovar/sdk';
import { CombinedMetrics, createRegistry, snapshotOf } from '@samovar/telemetry';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Plan } from '../plan';
import type { ReservedPort } from './port';
import type { Processes } from './processes';
import { Worker } from './worker';
import { WorkerMetrics } from './worker-metrics';

/** A worker that lasts this long was not failing to start, and is replaced at once. */
const STEADY_MILLIS = 5000;
const FIRST_PAUSE_MILLIS = 100;
const LONGEST_PAUSE_MILLIS = 5000;

/** What a worker gets, beyond the drain, to stop its applications. */
const STOP_GRACE_MILLIS = 5000;

/** The primary of an edge with several workers. It passes them connections, and runs no code of the site. */
export class WorkerPool implements Processes {
  private readonly workers = new Set<Worker>();
  private readonly registry = createRegistry();
  private readonly own = new WorkerMetrics(this.registry, () => this.listening.length);
  private readonly combined = new CombinedMetrics<Worker>();
  /** Null once the edge has started. */
  private onListening: ((url: string) => void) | null = null;
  private isStopping = false;

  constructor(
    private readonly plan: Plan,
    private readonly port: ReservedPort,
    private readonly log: Log,
  ) {}

  get hasRelease(): boolean {
    const { listening } = this;
    return listening.length > 0 && listening.every((worker) => worker.hasRelease);
  }

  start(): Promise<string> {
    return new Promise((resolve, reject) => {
      this.onListening = resolve;
      for (let number = 1; number <= this.plan.site.settings['edge.workers']; number++)
        this.keepRunning(number).catch(reject);
    });
  }

  async metrics(): Promise<string> {
    // One that has never listened would make the edge look as if it had no release.
    const measured = [...this.workers].filter(({ url }) => url !== null);
    await Promise.all(measured.map((worker) => worker.measure()));
    return this.combined.print(await snapshotOf(this.registry));
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    const { settings } = this.plan.site;
    const patience = settings['server.drainDelay'] + settings['server.drainTimeout'] + STOP_GRACE_MILLIS;
    await Promise.all([...this.workers].map((worker) => worker.stop(patience)));
  }

  private get listening(): Worker[] {
    return [...this.workers].filter(({ phase }) => phase === 'listening');
  }

  /** A replacement takes the number of the worker that it replaces, and staging sees them as one. */
  private async keepRunning(number: number): Promise<void> {
    let pause = 0;
    while (!this.isStopping) {
      const began = performance.now();
      const reason = await this.run(number);
      if (this.isStopping) return;
      if (this.onListening) throw new SamovarError(`worker ${number} cannot start: ${reason}`);

      this.log.error(`replacing worker ${number}: ${reason}`, { worker: number });
      this.own.restarts.inc();
      const longer = Math.min(Math.max(pause * 2, FIRST_PAUSE_MILLIS), LONGEST_PAUSE_MILLIS);
      pause = performance.now() - began < STEADY_MILLIS ? longer : 0;
      await sleep(pause);
    }
  }

  /** Gives the reason why it ended. */
  private async run(number: number): Promise<string> {
    const worker: Worker = new Worker(
      { ...this.plan, worker: number },
      {
        onChange: () => {
          this.review();
          if (worker.phase === 'started' && !this.onListening)
            this.log.warn(`worker ${number} waits for a release before it takes requests`, {
              worker: number,
            });
        },
        onSnapshot: (snapshot) => this.combined.update(worker, snapshot),
      },
    );
    this.workers.add(worker);
    this.log.info(`started worker ${number}`, { worker: number, pid: worker.pid });
    const reason = await worker.ended;
    this.workers.delete(worker);
    this.combined.retire(worker);
    this.review();
    return reason;
  }

  /** While another worker can serve pages, one with no release, as when Redis is down, gets no visitors. */
  private review(): void {
    if (this.isStopping) return;
    const workers = [...this.workers];
    if (this.onListening && workers.some(({ phase }) => phase === 'starting')) return;

    const canAnyServe = workers.some(({ hasRelease }) => hasRelease);
    for (const worker of workers) {
      if (worker.phase !== 'started' || (canAnyServe && !worker.hasRelease)) continue;
      this.port.release();
      worker.listen(this.port.number);
    }

    const url = this.listening[0]?.url;
    if (!url || workers.some(({ phase }) => phase === 'opening')) return;
    this.onListening?.(url);
    this.onListening = null;
  }
}
