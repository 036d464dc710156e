import { SamovarError, messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { type FromThread, type Method, type ToThread, errorOf } from './messages';
import type { BuildCallbacks, CompileApi } from './requests';

/** A worker thread needs the built file, even when this module runs from its source. */
const ENTRY = path.join(__dirname, '../../dist/thread/thread-main.js');

export type ArgumentOf<M extends Method> = Parameters<CompileApi[M]>[0];
export type ReplyOf<M extends Method> = Awaited<ReturnType<CompileApi[M]>>;

interface PendingRequest {
  readonly resolve: (value: never) => void;
  readonly reject: (error: Error) => void;
  readonly callbacks?: BuildCallbacks;
}

/** Starts one worker thread, and matches its replies to requests by id. */
export class ThreadClient {
  hasEnded = false;

  private readonly worker: Worker;
  private readonly pending = new Map<number, PendingRequest>();
  private lastId = 0;

  constructor(site: SiteConfig) {
    this.worker = new Worker(ENTRY, { workerData: site })
      .on('message', (message: FromThread) => this.receive(message))
      .on('error', (error) => this.end(messageOf(error)))
      .on('exit', () => this.end('its thread has ended'));
  }

  request<M extends Method>(
    method: M,
    argument: ArgumentOf<M>,
    callbacks?: BuildCallbacks,
  ): Promise<ReplyOf<M>> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.post({ id, kind: 'request', method, argument });
      this.pending.set(id, { resolve, reject, callbacks });
    });
  }

  async terminate(): Promise<void> {
    await this.worker.terminate();
  }

  private receive(message: FromThread): void {
    const { id } = message;
    const request = this.pending.get(id);
    if (!request) return;
    if (message.kind === 'progress') {
      request.callbacks?.onProgress(message.done, message.total);
    } else if (message.kind === 'distribute') {
      void Promise.resolve(request.callbacks?.distribute(message.batch)).then((results = []) =>
        this.post({ id, kind: 'distributed', results }),
      );
    } else {
      this.pending.delete(id);
      if (message.kind === 'result') request.resolve(message.value as never);
      else request.reject(errorOf(message.failure));
    }
  }

  private post(message: ToThread): void {
    this.worker.postMessage(message);
  }

  private end(why: string): void {
    this.hasEnded = true;
    for (const { reject } of this.pending.values()) reject(compilerStopped(why));
    this.pending.clear();
  }
}

export function compilerStopped(why: string): SamovarError {
  return new SamovarError(`the compiler has stopped: ${why}`, { remedy: 'Try again.' });
}
