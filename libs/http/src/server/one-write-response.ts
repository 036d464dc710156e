import { type IncomingMessage, ServerResponse } from 'node:http';

/** For a larger message, copying the body costs more than it saves. */
const LARGEST_MESSAGE = 32 * 1024;

/** What Node keeps of a response between `writeHead` and its first write. */
interface Unsent {
  readonly _header?: unknown;
  readonly _hasBody?: unknown;
  _headerSent?: unknown;
}

let scratch = Buffer.allocUnsafeSlow(LARGEST_MESSAGE);

/**
 * Sends a small response as one buffer. Node passes the head, the body and an empty string to the
 * socket separately, which is a good part of what a small page costs. This class sets undocumented fields, so
 * it falls back to Node's `end` when they are not as expected, and .ci/run tests it on the newest Node too.
 */
export class OneWriteResponse<Request extends IncomingMessage> extends ServerResponse<Request> {
  override end(body?: unknown, encoding?: unknown, callback?: unknown): this {
    if (encoding === undefined && Buffer.isBuffer(body) && this.writeWhole(body)) return super.end();
    return super.end(body, encoding as BufferEncoding, callback as () => void);
  }

  private writeWhole(body: Buffer): boolean {
    const unsent = this as Unsent;
    const head = unsent._header;
    // A pipelined response has no socket until its turn.
    const { socket } = this;
    if (typeof head !== 'string' || unsent._headerSent !== false || unsent._hasBody !== true) return false;
    if (!socket?.writable || this.writableLength > 0 || this.chunkedEncoding) return false;
    const length = head.length + body.length;
    if (length > LARGEST_MESSAGE) return false;

    scratch.write(head, 0, 'latin1');
    scratch.set(body, head.length);
    unsent._headerSent = true;
    socket.write(scratch.subarray(0, length));
    // The socket still holds the buffer if the kernel did not take it all, so the next response needs a new one.
    if (socket.writableLength > 0) scratch = Buffer.allocUnsafeSlow(LARGEST_MESSAGE);
    return true;
  }
}
