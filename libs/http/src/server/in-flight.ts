import type { ServerResponse } from 'node:http';

/** Tracks the responses that have not ended. Most pages end before their handler returns, and cost nothing here. */
export class InFlight implements Iterable<ServerResponse> {
  private readonly responses = new Set<ServerResponse>();
  private readonly waiters: (() => void)[] = [];

  /** Tracks a response unless it has ended. Call it after the handler has returned. */
  watch(response: ServerResponse): void {
    if (!response.writableEnded) this.add(response);
  }

  /** Resolves when no response is left, or after `millis`. */
  ended(millis: number): Promise<void> {
    if (this.responses.size === 0) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, millis);
      this.waiters.push(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  [Symbol.iterator](): Iterator<ServerResponse> {
    return this.responses.values();
  }

  private add(response: ServerResponse): void {
    const { socket } = response.req;
    if (socket.destroyed) return;
    const remove = (): void => {
      socket.off('close', remove);
      this.responses.delete(response);
      if (this.responses.size === 0) for (const wake of this.waiters.splice(0)) wake();
    };
    this.responses.add(response.on('close', remove));
    // A pipelined response that is waiting for its turn is not told when the connection closes.
    if (!response.socket) socket.setMaxListeners(0).on('close', remove);
  }
}
