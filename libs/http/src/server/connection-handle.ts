// Moves an idle connection to another process. Node's own way of sending a socket goes on reading from it, in the
// sender and in any process that passes it on, and a request that arrives meanwhile is lost. So this file uses the
// undocumented handle beneath the socket, as Node's cluster module does.

import { Socket, type SocketConstructorOpts } from 'node:net';

/** It can be sent to another process, and reads nothing until `socketOf` is called. */
export interface ConnectionHandle {
  close(): void;
}

interface ServerSocket {
  readonly _handle?: (ConnectionHandle & { readStop(): void }) | null;
  readonly _httpMessage?: unknown;
  readonly parser?: { duration?(): number } | null;
}

/** Stops reading from an HTTP server's socket and gives its handle, or null if a request is under way on it. */
export function detachIfIdle(socket: Socket): ConnectionHandle | null {
  const { _handle: handle, _httpMessage: response, parser } = socket as ServerSocket;
  const isBetweenRequests = socket.bytesRead === 0 || parser?.duration?.() === 0;
  if (!handle || response || !isBetweenRequests || !socket.writable || socket.writableLength > 0) return null;
  socket.pause();
  handle.readStop();
  return handle;
}

export function socketOf(handle: ConnectionHandle): Socket {
  return new Socket({ handle, readable: true, writable: true, allowHalfOpen: true } as SocketConstructorOpts);
}
