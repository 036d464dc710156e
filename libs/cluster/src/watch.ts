/** Lets code wait for a condition that others change. */
export class Watch {
  private readonly checks = new Set<() => void>();

  /** Call after any change. */
  notify(): void {
    for (const check of this.checks) check();
  }

  /** Gives false if the time runs out first. */
  until(condition: () => boolean, millis: number): Promise<boolean> {
    if (condition()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (outcome: boolean): void => {
        clearTimeout(timer);
        this.checks.delete(check);
        resolve(outcome);
      };
      const check = (): void => void (condition() && finish(true));
      // After a stall, timers run before sockets are read. What has already arrived is in time.
      const timer = setTimeout(() => setImmediate(finish, false), millis);
      this.checks.add(check);
    });
  }
}
