/** What a server has opened, to be closed in the opposite order: when it stops, or if it fails to start. */
export class Closers {
  private readonly tasks: (() => unknown)[] = [];

  /** Runs `start`, and closes whatever it had opened if it fails. */
  static async around<T>(start: (closers: Closers) => Promise<T>): Promise<T> {
    const closers = new Closers();
    try {
      return await start(closers);
    } catch (error) {
      await closers.close().catch(() => {});
      throw error;
    }
  }

  add<T extends { close(): unknown }>(opened: T): T {
    this.tasks.push(() => opened.close());
    return opened;
  }

  /** One failure does not spare the rest. */
  async close(): Promise<void> {
    const task = this.tasks.pop();
    try {
      await task?.();
    } finally {
      if (task) await this.close();
    }
  }
}
