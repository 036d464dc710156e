import cluster, { type Worker as Child } from 'node:cluster';
import path from 'node:path';
import type { Snapshot } from '@samovar/telemetry';
import type { Plan } from '../plan';
import type { Order, Report } from './messages';

/** Always the built file: a child process cannot run the sources. */
const PROGRAM = path.resolve(__dirname, '../../dist/processes/worker-main.js');

/** How long a scrape waits for a busy worker before it uses the numbers that it had. */
const MEASURE_WAIT_MILLIS = 2000;

const PING_MILLIS = 1000;

interface Listener {
  onChange(): void;
  onSnapshot(snapshot: Snapshot): void;
}

/** The primary's view of one worker process. */
export class Worker {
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
    plan: Plan,
    private readonly listener: Listener,
  ) {
    cluster.setupPrimary({ exec: PROGRAM, args: [], serialization: 'advanced' });
    this.child = cluster.fork().on('message', (report: Report) => this.hear(report));
    // Such as a message to a process that has just died. Its end is what counts.
    this.child.on('error', () => undefined);
    const pinger = setInterval(() => this.ping(plan.site.settings['edge.workerTimeout']), PING_MILLIS);
    this.ended = new Promise((resolve) => {
      // Unlike `exit`, this comes after its last message.
      this.child.process.on('close', (code, signal) => {
        clearInterval(pinger);
        this.phase = 'ended';
        this.measuring?.finish();
        resolve(this.problem ?? (signal ? `it was ended by ${signal}` : `it exited with code ${code}`));
      });
    });
    this.order({ type: 'start', plan });
  }

  get pid(): number | undefined {
    return this.child.process.pid;
  }

  listen(port: number): void {
    this.phase = 'opening';
    this.order({ type: 'listen', port });
  }

  /** Asks for a snapshot of its metrics. One that has not answered yet is not waited for again. */
  measure(): Promise<void> {
    if (!this.measuring) {
      let finish!: () => void;
      const done = new Promise<void>((resolve) => (finish = resolve));
      setTimeout(finish, MEASURE_WAIT_MILLIS).unref();
      this.measuring = { done, finish };
      this.order({ type: 'measure' });
    }
    return this.measuring.done;
  }

  /** Lets it drain, and kills it if it has not ended in time. */
  async stop(millis: number): Promise<void> {
    this.order({ type: 'stop' });
    const deadline = setTimeout(() => this.child.process.kill('SIGKILL'), millis);
    await this.ended;
    clearTimeout(deadline);
  }

  private ping(patienceMillis: number): void {
    if (this.phase !== 'listening') return;
    if (this.unansweredPings++ * PING_MILLIS <= patienceMillis) return this.order({ type: 'ping' });
    this.problem = 'it was stuck for longer than edge.workerTimeout';
    this.child.process.kill('SIGKILL');
  }

  private order(order: Order): void {
    if (this.child.isConnected()) this.child.send(order);
  }

  private hear(report: Report): void {
    switch (report.type) {
      case 'measured':
        this.listener.onSnapshot(report.snapshot);
        this.measuring?.finish();
        this.measuring = null;
        return;
      case 'pong':
        this.unansweredPings = 0;
        return;
      case 'failed':
        this.problem = report.problem;
        return;
      case 'switched':
        this.hasRelease = true;
        break;
      case 'listening':
        this.url = report.url;
        this.phase = report.type;
        break;
      case 'started':
      case 'stopping':
        this.phase = report.type;
    }
    this.listener.onChange();
  }
}
