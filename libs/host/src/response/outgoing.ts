import type { Page } from '../api';

/** Names and values in turn. */
export type HeaderList = (string | string[])[];

/** The part of Node's `ServerResponse` that the host uses. */
export interface Outgoing {
  getHeader(name: string): number | string | string[] | undefined;
  writeHead(status: number, headers: HeaderList): unknown;
  write(bytes: Buffer): unknown;
  end(bytes: Buffer): unknown;
  destroy(): unknown;
}

type Sent = Omit<Page, 'fault'>;

/** Collects a response in memory. */
export class BufferedOutgoing implements Outgoing {
  private status = 0;
  private readonly headers = new Map<string, string | string[]>();
  private readonly chunks: Buffer[] = [];

  constructor(
    private readonly resolve: (sent: Sent) => void,
    private readonly reject: (error: Error) => void,
  ) {}

  getHeader(): undefined {
    return undefined;
  }

  writeHead(status: number, headers: HeaderList): void {
    this.status = status;
    for (let i = 0; i < headers.length; i += 2) {
      const name = (headers[i] as string).toLowerCase();
      const value = headers[i + 1]!;
      if (name === 'set-cookie' || typeof value === 'string') this.headers.set(name, value);
      else this.headers.set(name, value.join(', '));
    }
  }

  write(bytes: Buffer): void {
    this.chunks.push(bytes);
  }

  end(bytes: Buffer): void {
    const body = this.chunks.length === 0 ? bytes : Buffer.concat([...this.chunks, bytes]);
    this.resolve({ status: this.status, headers: Object.fromEntries(this.headers), body });
  }

  destroy(): void {
    this.reject(new Error('the response could not be made; the log says why'));
  }
}
