import { Worker } from 'node:worker_threads';

const WATCH_MILLIS = 500;

/**
 * Kills this process once its parent has gone. Node does that too, but only from the event loop, so a worker in an
 * endless loop would outlive a killed edge and keep its port.
 */
export function dieWithParent(): void {
  const program = `setInterval(() => {
    if (process.ppid !== ${process.ppid}) process.kill(process.pid, 'SIGKILL');
  }, ${WATCH_MILLIS});`;
  // The thread needs none of the modules that NODE_OPTIONS may preload.
  new Worker(program, { eval: true, execArgv: [], env: {} }).unref();
}
