import type { ServerResponse } from 'node:http';

/** Whether the client has closed the connection. Node ends its own side as soon as it sees that. */
export function isClosed(response: ServerResponse): boolean {
  return response.destroyed || response.req.socket.writable === false;
}

/** Calls `listener` once, when the response has been sent or its connection has closed. */
export function onClose(response: ServerResponse, listener: () => void): void {
  const { socket } = response.req;
  if (response.destroyed || socket.destroyed) return queueMicrotask(listener);
  if (response.socket) return void response.once('close', listener);
  // A pipelined response that is waiting for its turn is not told when the connection closes.
  const once = (): void => {
    socket.off('close', once);
    response.off('close', once);
    listener();
  };
  response.on('close', once);
  socket.setMaxListeners(0).on('close', once);
}

/** Resets the connection, because an orderly close would leave the unread bytes in the system's buffers. */
export function closeAbruptly(response: ServerResponse): void {
  const { socket, httpVersionMajor } = response.req;
  // In HTTP/2, other responses share the connection.
  if (httpVersionMajor > 1) return void response.destroy();
  try {
    socket.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset.
    socket.destroy();
  }
}
