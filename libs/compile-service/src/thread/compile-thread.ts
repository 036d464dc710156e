import { SamovarError, messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { ReleaseBundle } from '../release-bundle';
import { type Call, type Method, type Reply, errorOf } from './messages';
import { Unpacker } from './build-delta';
import type { Built, CompileSession } from './compile-session';

/** The built file, even when this one runs from its source. */
const ENTRY = path.join(__dirname, '../../dist/thread/thread-main.js');
const CLOSE_MS = 1000;

type OnProgress = (done: number, total: number) => void;
type ResultOf<M extends Method> = Promise<Awaited<ReturnType<CompileSession[M]>>>;

export interface Compiled extends Omit<Built, 'parcel'> {
  /** Its release lacks the templates that failed, and its snapshot does not. */
  readonly bundle: ReleaseBundle;
}

interface Waiting {
  readonly resolve: (value: never) => void;
  readonly reject: (error: Error) => void;
  readonly onProgress?: OnProgress;
}

interface Running {
  readonly worker: Worker;
  readonly waiting: Waiting[];
  readonly unpacker: Unpacker;
}

/** A `CompileSession` on another thread. If that dies, the calls under way fail and the next starts another. */
export class CompileThread {
  private running?: Running;
  private isClosed = false;

  constructor(private readonly site: SiteConfig) {}

  call<M extends Exclude<Method, 'build'>>(method: M, ...args: Parameters<CompileSession[M]>): ResultOf<M> {
    return this.send({ method, args });
  }

  describe(): ResultOf<'describe'> {
    return this.call('describe');
  }

  refresh(): ResultOf<'refresh'> {
    return this.call('refresh');
  }

  /** Opens the site ahead of need. A failure will be met again by the next call. */
  warmUp(): void {
    this.call('describe').catch(() => {});
  }

  /** Builds what was last selected. One at a time. */
  async build(onProgress?: OnProgress): Promise<Compiled> {
    const { running } = this;
    if (!running) throw stopped('it has lost the sources that it had read');
    const { parcel, ...built } = await this.send<Built>({ method: 'build', args: [] }, onProgress);
    return { ...built, bundle: await running.unpacker.unpack(parcel) };
  }

  /** Gives it a moment to finish writing its cache, and then abandons what it is doing. */
  async close(): Promise<void> {
    const { running } = this;
    const closing = running && this.call('close').catch(() => {});
    this.isClosed = true;
    await Promise.race([closing, sleep(CLOSE_MS, undefined, { ref: false })]);
    await running?.worker.terminate();
  }

  private async send<T>(call: Call, onProgress?: OnProgress): Promise<T> {
    if (this.isClosed) throw stopped('Samovar is shutting down');
    const { worker, waiting } = (this.running ??= this.start());
    return new Promise((resolve, reject) => {
      worker.postMessage(call);
      waiting.push({ resolve, reject, onProgress });
    });
  }

  private start(): Running {
    const worker = new Worker(ENTRY, { workerData: this.site });
    const waiting: Waiting[] = [];
    const end = (why: string): void => {
      if (this.running?.worker === worker) this.running = undefined;
      for (const { reject } of waiting.splice(0)) reject(stopped(why));
    };
    worker.on('message', (reply: Reply) => {
      if (reply.kind === 'progress') waiting[0]?.onProgress?.(reply.done, reply.total);
      else if (reply.kind === 'result') waiting.shift()?.resolve(reply.value as never);
      else waiting.shift()?.reject(errorOf(reply));
    });
    worker.on('error', (error) => end(messageOf(error)));
    worker.on('exit', () => end('its thread has ended'));
    return { worker, waiting, unpacker: new Unpacker() };
  }
}

function stopped(why: string): SamovarError {
  return new SamovarError(`the compiler has stopped: ${why}`, { remedy: 'Try again.' });
}
