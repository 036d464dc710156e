import { type Serving, mapServing } from '@samovar/cluster';
import { SamovarError, messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { ConnectionHandle } from '@samovar/http';
import type { Release } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import type { Log } from '@samovar/sdk';
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ChannelClosed } from '../channel';
import type { Applications, Route, StopReason } from '../protocol';
import type { ReservedPort } from './reserved-port';
import { WorkerHandle, type WorkerListener } from './worker-handle';

/** A worker that lasts this long was not failing to start, and is replaced at once. */
const STEADY_MILLIS = 5000;
const FIRST_PAUSE_MILLIS = 100;
const LONGEST_PAUSE_MILLIS = 5000;

/** The time that a worker has, after its drain, to stop its applications. */
const STOP_GRACE_MILLIS = 5000;

export interface PoolOptions extends WorkerListener {
  readonly site: SiteConfig;
  readonly port: ReservedPort;
  readonly log: Log;
  /** The start of the paths at which its workers take requests from those of other pools. */
  readonly socket?: string;
  onReplace(): void;
}

/** A release, and the pool that has it loaded. */
export interface PooledRelease {
  readonly id: string;
  readonly release: Release;
  readonly pool: WorkerPool;
}

/** Keeps `edge.workers` workers running, all with the same applications and releases. */
export class WorkerPool {
  hasStarted = false;
  private starting: Promise<void> | null = null;
  /** What a replacement starts with. Any of the pool's releases can be the carrier, so the first is not kept. */
  private applications: { readonly declarations: Declarations; readonly isCarried: boolean } | null = null;
  private adoptions = 0;
  private readonly processes = new Set<WorkerHandle>();
  private readonly releases = new Map<string, Release>();
  private readonly events = new EventEmitter();
  private serving: Serving<PooledRelease> | null = null;
  private isListening = false;
  private isStopping = false;

  /** The processes begin to load their modules at once, since that takes a while. */
  constructor(private readonly options: PoolOptions) {
    for (let number = 1; number <= options.site.settings['edge.workers']; number++) this.fork(number);
  }

  /** The workers whose applications have started. */
  get workers(): WorkerHandle[] {
    return [...this.processes].filter(({ phase }) => phase !== 'starting');
  }

  get hasEmbeddedDatabase(): boolean {
    return this.workers.some((worker) => worker.hasEmbeddedDatabase);
  }

  /** Whether it has a release, or is starting for one. */
  get isNeeded(): boolean {
    return this.releases.size > 0 || this.starting !== null;
  }

  /** Resolves when every worker has started its applications. @throws SamovarError if any cannot */
  async start(applications: Applications<Release> | null): Promise<void> {
    if (!this.hasStarted)
      await (this.starting ??= this.startAll(applications).finally(() => (this.starting = null)));
  }

  private async startAll(applications: Applications<Release> | null): Promise<void> {
    this.applications = applications && {
      declarations: applications.declarations,
      isCarried: !!applications.release,
    };
    const workers = [...this.processes];
    const start = async (worker: WorkerHandle): Promise<void> => {
      try {
        await worker.start(applications);
      } catch (error) {
        if (workers.length === 1 && error instanceof SamovarError) throw error;
        throw new SamovarError(`worker ${worker.number} cannot start: ${await reasonOf(worker, error)}`);
      }
    };
    await Promise.all(workers.map(start));
    this.hasStarted = true;
    for (const worker of workers) void this.keepRunning(worker);
  }

  /** Resolves when every running worker has the release, and waits for one if none runs. @throws if they refuse it */
  async load(release: Release): Promise<void> {
    this.releases.set(release.hash, release);
    try {
      while (!(await this.inEach((worker) => worker.load(release)))) await once(this.events, 'started');
    } catch (error) {
      this.unload(release);
      throw error;
    }
  }

  unload({ hash }: Release): void {
    this.releases.delete(hash);
    void this.inEach((worker) => worker.unload(hash));
  }

  async serve(serving: Serving<PooledRelease> | null): Promise<void> {
    this.serving = serving;
    // Only a replacement that could not load a release fails here, and the others must switch all the same.
    await this.inEach((worker) => worker.serve(this.routesFor(worker)).catch(() => worker.kill()));
  }

  /** Opens the visitors' port, and resolves with its URL. */
  async listen(): Promise<string> {
    this.isListening = true;
    let url: string | undefined;
    while (!(await this.inEach(async (worker) => void (url = await this.open(worker)))))
      await once(this.events, 'started');
    return url!;
  }

  /** Gives a connection to each worker in turn. */
  adopt(handle: ConnectionHandle): void {
    const workers = this.workers.filter(({ isServing }) => isServing);
    const passed = workers[this.adoptions++ % workers.length]?.adopt(handle);
    void Promise.resolve(passed).then(() => handle.close());
  }

  async stop(reason: StopReason = 'shut down'): Promise<void> {
    this.isStopping = true;
    const { settings } = this.options.site;
    const timeout = settings['server.drainDelay'] + settings['server.drainTimeout'] + STOP_GRACE_MILLIS;
    await Promise.all([...this.processes].map((worker) => worker.stop(reason, timeout)));
  }

  /** Gives false if no worker lived to answer. One that is starting catches up in `join`. */
  private async inEach(call: (worker: WorkerHandle) => Promise<void>): Promise<boolean> {
    const answers = this.workers.map((worker) =>
      call(worker).then(
        () => true,
        (error: unknown) => (error instanceof ChannelClosed ? false : Promise.reject(error)),
      ),
    );
    return (await Promise.all(answers)).includes(true);
  }

  private socketOf(number: number): string | undefined {
    return this.options.socket && `${this.options.socket}-${number}`;
  }

  private routesFor({ number }: WorkerHandle): Serving<Route> | null {
    const routeTo = ({ id, release: { hash }, pool }: PooledRelease): Route =>
      pool === this ? { id, hash } : { id, hash, socket: pool.socketOf(number) };
    return this.serving && mapServing(this.serving, routeTo);
  }

  private fork(number: number): WorkerHandle {
    const { options } = this;
    const { site, log } = options;
    const config = {
      site,
      worker: site.settings['edge.workers'] > 1 ? number : undefined,
      socket: this.socketOf(number),
    };
    const onExit = (): void => {
      this.processes.delete(worker);
      options.onExit(worker);
    };
    const worker = new WorkerHandle(config, { ...options, onExit });
    this.processes.add(worker);
    log.info(`started worker ${number}`, { worker: number, pid: worker.pid });
    return worker;
  }

  /** Replaces a worker whenever it fails. Its successor takes its number. */
  private async keepRunning(first: WorkerHandle): Promise<void> {
    const { number } = first;
    let worker = first;
    let failed = worker.failed;
    for (let pause = 0; ;) {
      const began = performance.now();
      const reason = await failed;
      if (this.isStopping) return;
      const isLast = this.isListening && !this.workers.some(({ isServing }) => isServing);
      if (!isLast) await worker.kill();
      this.options.log.error(`replacing worker ${number}: ${reason}`, { worker: number });
      this.options.onReplace();

      const longer = Math.min(Math.max(pause * 2, FIRST_PAUSE_MILLIS), LONGEST_PAUSE_MILLIS);
      pause = performance.now() - began < STEADY_MILLIS ? longer : 0;
      await sleep(pause, 0, { ref: false });
      if (this.isStopping) return;

      const successor = this.fork(number);
      // The port closes with its last listener, and the connections that are waiting there would be lost.
      if (isLast) await successor.listen(this.options.port.number).catch(() => undefined);
      // The applications start only after this, since the old ones may hold a lock, as the embedded database does.
      await worker.kill();
      worker = successor;
      failed = new Promise((resolve) => {
        void successor.failed.then(resolve);
        this.join(successor).catch(async (error) => resolve(await reasonOf(successor, error)));
      });
    }
  }

  /** Starts a replacement and gives it what the others have. The front has all of that, so Redis may be down. */
  private async join(worker: WorkerHandle): Promise<void> {
    const [release] = this.releases.values();
    const { applications } = this;
    await worker.start(
      applications && {
        declarations: applications.declarations,
        release: applications.isCarried ? release : undefined,
      },
    );
    const loads = [...this.releases.values()].map((release) => worker.load(release));
    const ready = Promise.all([Promise.allSettled(loads), worker.serve(this.routesFor(worker))]);
    this.events.emit('started');
    await ready;
    if (this.isListening) await this.open(worker);
  }

  private async open(worker: WorkerHandle): Promise<string> {
    const { port } = this.options;
    port.release();
    const url = await worker.listen(port.number);
    if (worker.phase === 'started') worker.phase = 'serving';
    return url;
  }
}

function reasonOf(worker: WorkerHandle, error: unknown): Promise<string> | string {
  return error instanceof ChannelClosed ? worker.failed : messageOf(error);
}
