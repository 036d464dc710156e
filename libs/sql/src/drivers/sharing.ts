// Lets the workers of one edge use an embedded database that another of them has open, as when new applications
// start beside the old ones. A socket stands for one turn on the database, and carries a line of JSON each way for
// each statement.

import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type Socket, connect, createServer } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Connection } from './driver';

type Request = readonly [text: string, values?: readonly (string | null)[]];

interface Reply {
  readonly value?: unknown;
  readonly error?: { readonly message: string };
}

/** An edge's front names a private folder in this variable if its workers may overlap. Otherwise this gives null. */
export function sharingAddressOf(folder: string): string | null {
  const sockets = process.env['SAMOVAR_SOCKET_FOLDER'];
  return sockets ? path.join(sockets, `sql-${hash('sha256', folder).slice(0, 12)}`) : null;
}

/** Serves other workers, until the function that this gives is called. The caller must hold the folder's lock. */
export function share(address: string, connectLocally: () => Promise<Connection>): () => void {
  // An owner that was killed has left its socket behind.
  rmSync(address, { force: true });
  const server = createServer((socket) => void serveTurn(socket, connectLocally));
  // Without the socket, other workers are refused as by any other owner.
  server.on('error', () => undefined).listen({ path: address, exclusive: true });
  server.unref();
  return () => server.close();
}

/** Takes a turn on another worker's database. Gives null if no worker is serving it. */
export async function borrow(address: string): Promise<Connection | null> {
  const socket = connect(address);
  const lines = linesOf(socket);
  const receive = async (): Promise<Reply | null> => {
    const { done, value } = await lines.next();
    const reply = done ? null : (JSON.parse(value) as Reply);
    if (reply?.error) throw Object.assign(new Error(), reply.error);
    return reply;
  };
  const call = async <T>(...request: Request): Promise<T> => {
    send(socket, request);
    const reply = await receive();
    if (!reply) throw new Error('the worker that had the embedded database open has ended');
    return reply.value as T;
  };
  // A connection may be given several statements at once, and the replies come in their order.
  return (await receive()) && { describe: call, query: call, release: () => socket.end() };
}

async function serveTurn(socket: Socket, connectLocally: () => Promise<Connection>): Promise<void> {
  const lines = linesOf(socket);
  let connection: Connection | undefined;
  await reply(socket, async () => void (connection = await connectLocally()));
  if (!connection) return void socket.end();
  const turn = connection;
  for await (const line of lines) {
    const [text, values] = JSON.parse(line) as Request;
    await reply(socket, () => (values ? turn.query(text, values) : turn.describe(text)));
  }
  // The borrower may have been killed in the middle of a transaction.
  await turn.query('ROLLBACK', []).catch(() => undefined);
  turn.release();
}

async function reply(socket: Socket, work: () => Promise<unknown>): Promise<void> {
  try {
    send(socket, { value: await work() });
  } catch (error) {
    // The members of PostgreSQL's errors, such as `code`, are what applications test.
    send(socket, { error: { ...(error as object), message: (error as Error).message } });
  }
}

function send(socket: Socket, message: Request | Reply): void {
  // Newer versions of readline also end a line at these two characters, which JSON leaves as they are.
  const line = JSON.stringify(message).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
  socket.write(`${line}\n`);
}

/** Ends when the socket closes, for whatever reason. */
function linesOf(socket: Socket): AsyncIterableIterator<string, undefined> {
  const reader = createInterface({ input: socket });
  const lines = reader[Symbol.asyncIterator]();
  // The reader would pass a socket's error on to its own user.
  socket
    .removeAllListeners('error')
    .on('error', () => undefined)
    .on('close', () => reader.close());
  return lines as AsyncIterableIterator<string, undefined>;
}
