/**
 * Marks a promise as handled, so that its rejection does not end the process if the receiver never awaits
 * it.
 */
export function observed<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
