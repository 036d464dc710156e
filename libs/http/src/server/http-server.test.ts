import { settingsWithoutSite } from '@samovar/config';
import { once } from 'node:events';
import type { RequestListener, ServerResponse } from 'node:http';
import { type Socket, connect } from 'node:net';
import { HttpServer } from './http-server';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const servers: HttpServer[] = [];

afterEach(() => {
  for (const { raw } of servers.splice(0)) raw.close().closeAllConnections();
});

async function start(handler: RequestListener, set: Record<string, string> = {}) {
  // A drain that waits for its time limit fails the test.
  const settings = settingsWithoutSite({ set: { 'server.drainTimeout': '10m', ...set } });
  const server = new HttpServer(settings, handler);
  servers.push(server);
  const port = Number(new URL(await server.listen(0)).port);
  const open = async () => {
    const socket = connect(port, '127.0.0.1');
    await Promise.all([once(socket, 'connect'), once(server.raw, 'connection')]);
    return socket;
  };
  return { server, open };
}

const ok: RequestListener = (_request, response) => response.end('ok');
const readAll = async (socket: Socket) => Buffer.concat(await socket.toArray()).toString();

test.each([
  ['oversized headers', `GET / HTTP/1.1\r\nCookie: ${'a'.repeat(2_000_000)}\r\n\r\n`, /^HTTP\/1.1 431 /],
  ['an oversized URL', `GET /${'a'.repeat(20_000)} HTTP/1.1\r\n\r\n`, /^HTTP\/1.1 431 [^]*16384 bytes/],
  ['another protocol', 'HELO tea\r\n\r\n', /^HTTP\/1.1 400 [^]*not valid HTTP/],
  ['headers that never end', 'GET / HTTP/1.1\r\n', /^HTTP\/1.1 408 /],
])('%s: refused, and the connection closed', async (name, request, answer) => {
  const { open } = await start(ok, name.endsWith('never end') ? { 'server.headersTimeout': '50ms' } : {});
  const socket = await open();
  socket.write(request);
  expect(await readAll(socket)).toMatch(answer);
});

describe('a drain', () => {
  test('closes connections that are idle or were never used', async () => {
    const { server, open } = await start(ok);
    const [unused, idle] = [await open(), await open()];
    idle.write(GET);
    await once(idle, 'data');
    await Promise.all([server.drain(), once(unused.resume(), 'close'), once(idle, 'close')]);
    expect(server.raw.listening).toBe(false);
  });

  test('answers a request that was on its way, and tells the client to reconnect', async () => {
    const { server, open } = await start(ok);
    const socket = await open();
    const drained = server.drain();
    socket.write(GET);
    expect(await readAll(socket)).toMatch(/Connection: close[^]*ok$/);
    await drained;
  });

  test('lets a slow client read the whole of a large response', async () => {
    const size = 32 << 20;
    const { server, open } = await start((_request, response) => response.end(Buffer.alloc(size)));
    const [slow, unused] = [await open(), await open()];
    slow.write(GET);
    await once(server.raw, 'request');
    const drained = server.drain();
    await once(unused.resume(), 'close');
    expect((await readAll(slow)).length).toBeGreaterThan(size);
    await drained;
  });

  test('cuts off what is left at server.drainTimeout', async () => {
    const { server, open } = await start(() => {}, { 'server.drainTimeout': '50ms' });
    const socket = await open();
    socket.write(GET);
    const [, response] = (await once(server.raw, 'request')) as [unknown, ServerResponse];
    await server.drain();
    expect([await readAll(socket), response.writableEnded]).toEqual(['', false]);
  });

  test('takes new connections during server.drainDelay', async () => {
    const { server, open } = await start(ok, { 'server.drainDelay': '1s' });
    const drained = server.drain();
    const socket = await open();
    socket.write(GET);
    expect(await readAll(socket)).toMatch(/^HTTP\/1.1 200 /);
    await drained;
  });
});
