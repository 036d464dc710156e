const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Ctrl-C reaches the whole process group, and a wrapper such as npm then passes it on again. */
const ECHO_MILLIS = 1000;

/** Resolves when the process is asked to stop. A later signal then ends it at once, as by default. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const restoreDefault = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
    };
    const stop = (): void => {
      setTimeout(restoreDefault, ECHO_MILLIS).unref();
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}
