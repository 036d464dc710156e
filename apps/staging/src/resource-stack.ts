/** Closes a server's resources in the reverse order of opening, when it stops or fails to start. */
export class ResourceStack {
  private readonly tasks: (() => unknown)[] = [];

  /** Runs `start`, and closes whatever it had opened if it fails. */
  static async around<T>(start: (resources: ResourceStack) => Promise<T>): Promise<T> {
    const resources = new ResourceStack();
    try {
      return await start(resources);
    } catch (error) {
      await resources.close().catch(() => {});
      throw error;
    }
  }

  add<T extends { close(): unknown }>(opened: T): T {
    this.tasks.push(() => opened.close());
    return opened;
  }

  /** Closes every resource, even if some of them fail to close. */
  async close(): Promise<void> {
    const task = this.tasks.pop();
    try {
      await task?.();
    } finally {
      if (task) await this.close();
    }
  }
}
