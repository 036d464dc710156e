// Preloaded into a process whose memory is measured, so that garbage does not count as growth.
process.on('SIGUSR2', () => {
  globalThis.gc();
  console.log('collected');
});
