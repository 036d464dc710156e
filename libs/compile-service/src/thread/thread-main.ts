import { SerialQueue } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { parentPort, workerData } from 'node:worker_threads';
import { type Call, type Reply, failureOf } from './messages';
import { CompileSession } from './compile-session';

const PROGRESS_EVERY_MS = 100;

const reply = (message: Reply): void => parentPort!.postMessage(message);
const serial = new SerialQueue();
let lastProgress = 0;

const session = new CompileSession(workerData as SiteConfig, (done, total) => {
  if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
  lastProgress = performance.now();
  reply({ kind: 'progress', done, total });
});

parentPort!.on('message', ({ method, args }: Call) => {
  void serial.run(async () => {
    try {
      reply({ kind: 'result', value: await Reflect.apply(session[method], session, args) });
    } catch (error) {
      reply(failureOf(error));
    }
  });
});
