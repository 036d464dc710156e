import cluster, { type Worker as Child } from 'node:cluster';
import path from 'node:path';
import type { Snapshot } from '@samovar/telemetry';
import type { WorkerConfig } from './worker-config';
import type { PrimaryMessage, WorkerMessage } from './messages';

/** The path names the built file even under Jest, because a child process cannot run TypeScript. */
const PROGRAM = path.resolve(__dirname, '../dist/worker-main.js');

/** How long a scrape waits for a busy worker before it uses that worker's previous snapshot. */
const MEASURE_WAIT_MILLIS = 2000;

const PING_MILLIS = 1000;

interface Listener {
  onChange(): void;
  onSnapshot(snapshot: Snapshot): void;
}

/** The primary's view of one worker process. */
export class WorkerHandle {
  phase: 'starting' | 'started' | 'opening' | 'listening' | 'stopping' | 'ended' = 'starting';
  hasRelease = false;
  url: string | null = null;
  /** Resolves, with the reason, when the process is gone. */
  readonly ended: Promise<string>;

  private readonly child: Child;
  private problem: string | null = null;
  /** Pings are counted, not time, so that a pause of the whole machine kills no worker. */
  private unansweredPings = 0;
  private measuring: { readonly done: Promise<void>; readonly finish: () => void } | null = null;

  constructor(
    config: WorkerConfig,
    private readonly listener: Listener,
  ) {
    cluster.setupPrimary({ exec: PROGRAM, args: [], serialization: 'advanced' });
    this.child = cluster.fork().on('message', (message: WorkerMessage) => this.receive(message));
    // Sending to a process that has just died raises an error. It is ignored, because 'close' reports the death.
    this.child.on('error', () => undefined);
    const pinger = setInterval(() => this.ping(config.site.settings['edge.workerTimeout']), PING_MILLIS);
    this.ended = new Promise((resolve) => {
      // Unlike 'exit', 'close' comes after the worker's last message, which may say why it failed.
      this.child.process.on('close', (code, signal) => {
        clearInterval(pinger);
        this.phase = 'ended';
        this.measuring?.finish();
        resolve(this.problem ?? (signal ? `it was ended by ${signal}` : `it exited with code ${code}`));
      });
    });
    this.send({ type: 'start', config });
  }

  get pid(): number | undefined {
    return this.child.process.pid;
  }

  listen(port: number): void {
    this.phase = 'opening';
    this.send({ type: 'listen', port });
  }

  /** Asks the worker for its metrics. Scrapes share an unanswered request, so a stuck worker delays only the first. */
  measure(): Promise<void> {
    if (!this.measuring) {
      let finish!: () => void;
      const done = new Promise<void>((resolve) => (finish = resolve));
      setTimeout(finish, MEASURE_WAIT_MILLIS).unref();
      this.measuring = { done, finish };
      this.send({ type: 'measure' });
    }
    return this.measuring.done;
  }

  /** Lets the worker drain, and kills it if it has not ended within `millis`. */
  async stop(millis: number): Promise<void> {
    this.send({ type: 'stop' });
    const deadline = setTimeout(() => this.child.process.kill('SIGKILL'), millis);
    await this.ended;
    clearTimeout(deadline);
  }

  private ping(timeoutMillis: number): void {
    if (this.phase !== 'listening') return;
    if (this.unansweredPings++ * PING_MILLIS <= timeoutMillis) return this.send({ type: 'ping' });
    this.problem = 'it was stuck for longer than edge.workerTimeout';
    this.child.process.kill('SIGKILL');
  }

  private send(message: PrimaryMessage): void {
    if (this.child.isConnected()) this.child.send(message);
  }

  private receive(message: WorkerMessage): void {
    switch (message.type) {
      case 'measured':
        this.listener.onSnapshot(message.snapshot);
        this.measuring?.finish();
        this.measuring = null;
        return;
      case 'pong':
        this.unansweredPings = 0;
        return;
      case 'failed':
        this.problem = message.problem;
        return;
      case 'switched':
        this.hasRelease = true;
        break;
      case 'listening':
        this.url = message.url;
        this.phase = message.type;
        break;
      case 'started':
      case 'stopping':
        this.phase = message.type;
    }
    this.listener.onChange();
  }
}
