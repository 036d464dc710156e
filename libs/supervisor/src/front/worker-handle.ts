import type { Serving, TrafficReport } from '@samovar/cluster';
import { SamovarError, SerialQueue } from '@samovar/common';
import type { Settings } from '@samovar/config';
import type { ConnectionHandle } from '@samovar/http';
import { type Release, contentOf } from '@samovar/release';
import type { Declarations } from '@samovar/runtime';
import type { Snapshot } from '@samovar/telemetry';
import cluster, { type Worker as Child } from 'node:cluster';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Channel } from '../channel';
import type { Applications, FrontCalls, Route, StopReason, WorkerCalls, WorkerConfig } from '../protocol';

/** The path names the built file even under Jest, because a child process cannot run TypeScript. */
const PROGRAM = path.resolve(__dirname, '../../dist/worker/main.js');

/** How long a scrape waits for a busy worker before it uses that worker's previous snapshot. */
const MEASURE_WAIT_MILLIS = 2000;

const REPORT_MILLIS = 250;

/** A worker that is silent for this long, or for half of `edge.workerTimeout`, counts as out of service. */
const UNREADY_MILLIS = 5000;

export interface WorkerListener extends Pick<FrontCalls, 'findAsset'> {
  /** Takes a kept-alive connection from a worker that is retiring. */
  onConnection(handle: ConnectionHandle): void;
  onTraffic(report: TrafficReport): void;
  onSnapshot(worker: WorkerHandle, snapshot: Snapshot): void;
  onExit(worker: WorkerHandle): void;
}

/** The front's view of one worker process. */
export class WorkerHandle {
  /** `started` means that its applications run, and `serving` that it also has the edge's releases and the port. */
  phase: 'starting' | 'started' | 'serving' | 'stopping' | 'ended' = 'starting';
  readonly number: number;
  hasEmbeddedDatabase = false;
  /** Resolves, with the reason, when the process has ended or is stuck. */
  readonly failed: Promise<string>;

  private readonly child: Child;
  private readonly channel: Channel<WorkerCalls, FrontCalls>;
  private readonly ended: Promise<string>;
  private readonly settings: Settings;
  /** Changes to the worker's releases take effect in the order in which they were asked for. */
  private readonly changes = new SerialQueue();
  private loading: Release | null = null;
  private listening: Promise<string> | null = null;
  private measuring: Promise<unknown> | null = null;
  /** Ticks of a timer are counted, not time, so that a pause of the whole machine kills no worker. */
  private silentTicks = 0;

  constructor(
    config: WorkerConfig,
    private readonly listener: WorkerListener,
  ) {
    this.settings = config.site.settings;
    this.number = config.worker ?? 1;
    // A single worker accepts its own connections, so that a new one costs no more than in one process.
    cluster.schedulingPolicy = config.worker === undefined ? cluster.SCHED_NONE : cluster.SCHED_RR;
    cluster.setupPrimary({ exec: PROGRAM, args: [], serialization: 'advanced' });
    const env = { SAMOVAR_SOCKET_FOLDER: config.socket ? path.dirname(config.socket) : '' };
    // Sending to a process that has just died raises an error. It is ignored, because 'close' reports the death.
    this.child = cluster.fork(env).on('error', () => undefined);
    this.channel = new Channel(this.child.process, this.frontCalls(), listener.onConnection);
    this.channel.call('configure', config).catch(() => undefined);
    this.ended = new Promise((resolve) => {
      // Unlike 'exit', 'close' comes after the worker's last message.
      this.child.process.on('close', (code, signal) => {
        this.phase = 'ended';
        this.channel.close();
        listener.onExit(this);
        resolve(signal ? `it was ended by ${signal}` : `it exited with code ${code}`);
      });
    });
    this.failed = Promise.race([this.ended, this.watch()]);
  }

  get pid(): number | undefined {
    return this.child.process.pid;
  }

  get isServing(): boolean {
    const patience = Math.min(this.settings['edge.workerTimeout'] / 2, UNREADY_MILLIS);
    return this.phase === 'serving' && this.silentTicks * REPORT_MILLIS <= patience;
  }

  async start(applications: Applications<Release> | null): Promise<void> {
    const started = await (applications?.release
      ? this.startFrom(applications.release, applications.declarations)
      : this.channel.call('start', applications && { declarations: applications.declarations }));
    this.hasEmbeddedDatabase = started.hasEmbeddedDatabase;
    if (this.phase === 'starting') this.phase = 'started';
  }

  load(release: Release): Promise<void> {
    return this.changes.run(() => {
      this.loading = release;
      return this.channel.call('load', release.hash).finally(() => (this.loading = null));
    });
  }

  unload(hash: string): Promise<void> {
    return this.changes.run(() => this.channel.call('unload', hash));
  }

  serve(serving: Serving<Route> | null): Promise<void> {
    return this.changes.run(() => this.channel.call('serve', serving));
  }

  listen(port: number): Promise<string> {
    return (this.listening ??= this.channel.call('listen', port));
  }

  adopt(handle: ConnectionHandle): Promise<void> {
    return this.channel.pass(handle);
  }

  /** Asks the worker for its metrics. Scrapes share an unanswered request, so a stuck worker delays only the first. */
  measure(): Promise<unknown> {
    return (this.measuring ??= Promise.race([
      this.takeSnapshot(),
      sleep(MEASURE_WAIT_MILLIS, 0, { ref: false }),
    ]));
  }

  /** Lets the worker drain, and kills it if it has not ended within `millis`. */
  async stop(reason: StopReason, millis: number): Promise<void> {
    if (this.phase === 'starting') return this.kill();
    this.channel.call('stop', reason).catch(() => undefined);
    const deadline = setTimeout(() => void this.kill(), millis);
    await this.failed;
    clearTimeout(deadline);
    await this.kill();
  }

  async kill(): Promise<void> {
    this.child.process.kill('SIGKILL');
    await this.ended;
  }

  /** A publish waits for this, so it has a time limit, unlike the start of the site's own applications. */
  private startFrom(release: Release, declarations: Declarations): ReturnType<WorkerCalls['start']> {
    const millis = this.settings['cluster.initTimeout'];
    this.loading = release;
    return new Promise((resolve, reject) => {
      const problem = `its applications did not start within cluster.initTimeout, ${millis} ms`;
      const deadline = setTimeout(() => reject(new SamovarError(problem)), millis);
      this.channel
        .call('start', { release: release.hash, declarations })
        .then(resolve, reject)
        .finally(() => clearTimeout(deadline));
    });
  }

  private async takeSnapshot(): Promise<void> {
    const snapshot = await this.channel.call('measure').catch(() => null);
    if (snapshot) this.listener.onSnapshot(this, snapshot);
    this.measuring = null;
  }

  /** Collects the worker's reports, and resolves if they stop. Applications may take any time to start. */
  private watch(): Promise<string> {
    return new Promise((resolve) => {
      const receive = (report: TrafficReport): void => {
        this.silentTicks = 0;
        this.listener.onTraffic(report);
      };
      const timer = setInterval(() => {
        if (this.phase === 'ended') clearInterval(timer);
        else if (this.phase === 'starting') return;
        else if (this.silentTicks++ === 0) this.channel.call('report').then(receive, () => undefined);
        else if (this.silentTicks * REPORT_MILLIS > this.settings['edge.workerTimeout'])
          resolve('it was stuck for longer than edge.workerTimeout');
      }, REPORT_MILLIS);
    });
  }

  private frontCalls(): FrontCalls {
    const artifact = (hash: string): Buffer => contentOf(this.loading!, { hash });
    return {
      sizesOf: (hashes) => hashes.map((hash) => artifact(hash).length),
      read: (ranges) =>
        Buffer.concat(ranges.map(([hash, start, end]) => artifact(hash).subarray(start, end))),
      findAsset: (...wanted) => this.listener.findAsset(...wanted),
      noteStopping: () => void (this.phase = 'stopping'),
      noteStopped: (traffic, metrics) => {
        this.listener.onTraffic(traffic);
        this.listener.onSnapshot(this, metrics);
      },
    };
  }
}
