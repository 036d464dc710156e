// Preloaded into a process whose memory is measured, so that garbage does not count as growth.
const cluster = require('node:cluster');

process.on('SIGUSR2', () => {
  globalThis.gc();
  // An edge's front passes the signal on to its one worker, which reports for both.
  const [worker] = Object.values(cluster.workers ?? {});
  if (worker) worker.process.kill('SIGUSR2');
  else console.log('collected');
});
