import type { SiteConfig } from '@samovar/config';
import { parentPort, workerData } from 'node:worker_threads';
import { CompileSession } from './compile-session';
import { type FromThread, type Method, type ToThread, failureOf } from './messages';
import type { BuildCallbacks, ShardResult } from './requests';

const PROGRESS_EVERY_MS = 100;

const session = new CompileSession(workerData as SiteConfig);
/** The compiles that are waiting for their shards, by request id. */
const distributing = new Map<number, (results: readonly ShardResult[]) => void>();
let lastProgress = 0;

parentPort!.on('message', (message: ToThread) => {
  if (message.kind === 'request') return void answer(message.id, message.method, message.argument);
  distributing.get(message.id)?.(message.results);
  distributing.delete(message.id);
});

async function answer(id: number, method: Method, argument: unknown): Promise<void> {
  try {
    const value: unknown = await Reflect.apply(session[method], session, [argument, callbacksFor(id)]);
    post({ id, kind: 'result', value });
  } catch (error) {
    post({ id, kind: 'failure', failure: failureOf(error) });
  }
}

function callbacksFor(id: number): BuildCallbacks {
  return {
    onProgress(done, total) {
      if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
      lastProgress = performance.now();
      post({ id, kind: 'progress', done, total });
    },
    distribute: (batch) =>
      new Promise((resolve) => {
        distributing.set(id, resolve);
        post({ id, kind: 'distribute', batch });
      }),
  };
}

function post(message: FromThread): void {
  parentPort!.postMessage(message);
}
