const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Signals this close together count as one: Ctrl-C reaches the whole process group, and npm then forwards it again. */
const REPEAT_WINDOW_MILLIS = 1000;

/** Resolves when the process is asked to stop. A later signal then ends it at once, as by default. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const restoreDefault = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
    };
    const stop = (): void => {
      setTimeout(restoreDefault, REPEAT_WINDOW_MILLIS).unref();
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}
