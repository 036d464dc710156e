/** Lets code wait for a condition that others change. */
export class ConditionVariable {
  private readonly checks = new Set<() => void>();

  /** Has every waiter test its condition again. Call it after any change. */
  notify(): void {
    for (const check of this.checks) check();
  }

  /** Resolves to true once the condition holds, or to false if the time runs out first. */
  until(condition: () => boolean, millis: number): Promise<boolean> {
    if (condition()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (outcome: boolean): void => {
        clearTimeout(timer);
        this.checks.delete(check);
        resolve(outcome);
      };
      const check = (): void => void (condition() && finish(true));
      // After the process stalls, Node runs timers before it reads sockets. `setImmediate` lets an answer
      // that has already arrived be read before the wait is declared over.
      const timer = setTimeout(() => setImmediate(finish, false), millis);
      this.checks.add(check);
    });
  }
}
