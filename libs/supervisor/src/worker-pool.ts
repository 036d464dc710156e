import { SamovarError } from '@samovar/common';
import type { Log } from '@samovar/sdk';
import { CombinedMetrics, createRegistry, snapshotOf } from '@samovar/telemetry';
import { setTimeout as sleep } from 'node:timers/promises';
import type { WorkerConfig } from './worker-config';
import type { ReservedPort } from './reserved-port';
import type { Supervisor } from './supervisor';
import { WorkerHandle } from './worker-handle';
import { WorkerMetrics } from './worker-metrics';

/** A worker that lasts this long was not failing to start, and is replaced at once. */
const STEADY_MILLIS = 5000;
const FIRST_PAUSE_MILLIS = 100;
const LONGEST_PAUSE_MILLIS = 5000;

/** The time that a worker has, after its drain, to stop its applications. */
const STOP_GRACE_MILLIS = 5000;

/** The primary of an edge with several workers. It passes them connections, replaces those that die, and runs no site code. */
export class WorkerPool implements Supervisor {
  private readonly workers = new Set<WorkerHandle>();
  private readonly registry = createRegistry();
  private readonly workerMetrics = new WorkerMetrics(this.registry, () => this.listening.length);
  private readonly combined = new CombinedMetrics<WorkerHandle>();
  /** Resolves `start`. It is null once the edge has started. */
  private onListening: ((url: string) => void) | null = null;
  private isStopping = false;

  constructor(
    private readonly config: WorkerConfig,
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
      for (let number = 1; number <= this.config.site.settings['edge.workers']; number++)
        this.keepRunning(number).catch(reject);
    });
  }

  async metrics(): Promise<string> {
    // A worker that has never listened is left out, since its gauges would show the edge as having no release.
    const measured = [...this.workers].filter(({ url }) => url !== null);
    await Promise.all(measured.map((worker) => worker.measure()));
    return this.combined.print(await snapshotOf(this.registry));
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    const { settings } = this.config.site;
    const timeout = settings['server.drainDelay'] + settings['server.drainTimeout'] + STOP_GRACE_MILLIS;
    await Promise.all([...this.workers].map((worker) => worker.stop(timeout)));
  }

  private get listening(): WorkerHandle[] {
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
      this.workerMetrics.restarts.inc();
      const longer = Math.min(Math.max(pause * 2, FIRST_PAUSE_MILLIS), LONGEST_PAUSE_MILLIS);
      pause = performance.now() - began < STEADY_MILLIS ? longer : 0;
      await sleep(pause);
    }
  }

  /** Runs one worker process, and resolves with the reason why it ended. */
  private async run(number: number): Promise<string> {
    const worker: WorkerHandle = new WorkerHandle(
      { ...this.config, worker: number },
      {
        onChange: () => {
          this.assignPort();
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
    this.assignPort();
    return reason;
  }

  /**
   * Tells started workers to listen. A worker with no release, such as a replacement started while Redis is
   * down, is held back as long as another worker has one, because it could only answer 503.
   */
  private assignPort(): void {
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
