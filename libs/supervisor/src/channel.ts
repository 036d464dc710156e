import { inspect } from 'node:util';
import { SamovarError, type SourceLocation } from '@samovar/common';
import type { ConnectionHandle } from '@samovar/http';

/** A child process as its parent sees it, or `process` in the child. */
interface Port extends Pick<NodeJS.EventEmitter, 'on'> {
  send?(message: object, handle: never, callback: (error: Error | null) => void): unknown;
}

interface Failure {
  readonly problem: string;
  readonly place?: SourceLocation;
  readonly remedy?: string;
}

/** The `samovar` member tells these from what an application may send, such as a process manager's `ready`. */
type Message =
  | { readonly samovar: 'connection' }
  | { readonly samovar: 'call'; readonly id: number; readonly name: string; readonly args: unknown[] }
  | { readonly samovar: 'result'; readonly id: number; readonly value?: unknown; readonly failure?: Failure };

type Calls<T> = { [Name in keyof T]: (...args: never[]) => unknown };

/** The other process ended before it answered. */
export class ChannelClosed extends Error {}

/** Calls methods in another process, and answers its calls. */
export class Channel<Remote extends Calls<Remote>, Local extends Calls<Local>> {
  private readonly pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private lastId = 0;
  private isClosed = false;

  constructor(
    private readonly port: Port,
    private readonly local: Local,
    onConnection: (handle: ConnectionHandle) => void,
  ) {
    port.on('message', (message: Message | null, handle?: ConnectionHandle) => {
      if (message?.samovar === 'connection' && handle) onConnection(handle);
      if (message?.samovar === 'call')
        void this.answer(message.id, message.name as keyof Local, message.args);
      if (message?.samovar !== 'result') return;
      const { id, value, failure } = message;
      const call = this.pending.get(id);
      this.pending.delete(id);
      if (failure) call?.reject(new SamovarError(failure.problem, failure));
      else call?.resolve(value);
    });
  }

  /** @throws SamovarError with the other side's failure, or ChannelClosed */
  call<Name extends keyof Remote & string>(
    name: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) return reject(new ChannelClosed());
      const id = ++this.lastId;
      this.pending.set(id, { resolve, reject });
      void this.send({ samovar: 'call', id, name, args });
    });
  }

  /** Resolves when the other process has its own copy of the connection. */
  pass(handle: ConnectionHandle): Promise<void> {
    return this.send({ samovar: 'connection' }, handle);
  }

  /** Call once the other process has ended. */
  close(): void {
    this.isClosed = true;
    for (const call of this.pending.values()) call.reject(new ChannelClosed());
    this.pending.clear();
  }

  private async answer(id: number, name: keyof Local, args: unknown[]): Promise<void> {
    try {
      void this.send({ samovar: 'result', id, value: await this.local[name](...(args as never[])) });
    } catch (error) {
      const { problem, place, remedy }: Failure =
        error instanceof SamovarError ? error : { problem: inspect(error) };
      void this.send({ samovar: 'result', id, failure: { problem, place, remedy } });
    }
  }

  private send(message: Message, handle?: ConnectionHandle): Promise<void> {
    // Sending fails only if the other process has ended, and then `close` reports that.
    return new Promise((resolve) => this.port.send!(message, handle as never, () => resolve()));
  }
}
