export const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;

/** Settles as `work` does, unless that takes too long. The work itself goes on. */
export function withDeadline<T>(work: Promise<T>, millis: number, lateness: () => unknown): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(lateness()), Math.min(millis, LONGEST_TIMER_MILLIS));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
