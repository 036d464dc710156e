import { once } from 'node:events';
import { type RequestListener, type Server, ServerResponse, createServer } from 'node:http';
import { type AddressInfo, type Socket, connect } from 'node:net';
import { OneWriteResponse } from './one-write-response';

const servers: Server[] = [];

afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

async function open(Response: typeof ServerResponse, handler: RequestListener) {
  const server = createServer({ ServerResponse: Response }, handler).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return { server, socket: connect((server.address() as AddressInfo).port, '127.0.0.1') };
}

const request = (line: string, isLast = false) =>
  `${line}\r\nHost: a\r\n${isLast ? 'Connection: close\r\n' : ''}\r\n`;
const readAll = async (socket: Socket) => Buffer.concat(await socket.toArray()).toString('latin1');

function sized(response: ServerResponse, text: string, status = 200) {
  const body = Buffer.from(text);
  response.writeHead(status, { 'Content-Length': body.length, 'X-Name': 'thé' }).end(body);
}

const WAYS: Record<string, (response: ServerResponse) => void> = {
  small: (response) => sized(response, '€'),
  empty: (response) => sized(response, ''),
  large: (response) => sized(response, 'tea'.repeat(50_000)),
  bodiless: (response) => sized(response, 'dropped', 304),
  later: (response) => setImmediate(sized, response, 'later'),
  chunked: (response) => response.writeHead(200).end(Buffer.from('chunk')),
  headless: (response) => response.end(Buffer.from('implicit')),
  text: (response) => response.writeHead(200, { 'Content-Length': 2 }).end('6869', 'hex'),
  flushed(response) {
    response.writeHead(200, { 'Content-Length': 2 }).write('a');
    response.end(Buffer.from('b'));
  },
};

test.each(Object.keys(WAYS))("a %s response has Node's own bytes, also when pipelined", async (way) => {
  const exchange = async (Response: typeof ServerResponse, lines: string[]) => {
    const { socket } = await open(Response, (_request, response) => {
      response.sendDate = false;
      WAYS[way]!(response);
    });
    socket.write(lines.map((line, at) => request(line, at === lines.length - 1)).join(''));
    return readAll(socket);
  };
  const [get, head] = ['GET / HTTP/1.1', 'HEAD / HTTP/1.1'];
  for (const lines of [[get, head, get], [head, get], ['GET / HTTP/1.0']]) {
    expect(await exchange(OneWriteResponse, lines)).toBe(await exchange(ServerResponse, lines));
  }
});

test('a small response is one write, on this version of Node', async () => {
  let writes = 0;
  const { socket } = await open(OneWriteResponse, (_request, response) => {
    const write = jest.spyOn(response.socket!, 'write');
    sized(response, 'tea');
    writes = write.mock.calls.length;
  });
  socket.write(request('GET / HTTP/1.1', true));
  await readAll(socket);
  expect(writes).toBe(1);
});

test('a response that waits for a slow client is not overwritten by the next', async () => {
  const handler: RequestListener = ({ url }, response) => sized(response, url!.slice(1).repeat(30_000));
  const [slow, quick] = [await open(OneWriteResponse, handler), await open(OneWriteResponse, handler)];
  let pages = 0;
  for (let isWaiting = false; !isWaiting; pages++) {
    slow.socket.write(request('GET /a HTTP/1.1'));
    const [{ socket }] = await once(slow.server, 'request');
    isWaiting = socket.writableLength > 0;
  }
  quick.socket.write(request('GET /Z HTTP/1.1', true));
  await readAll(quick.socket);

  slow.socket.write(request('GET /a HTTP/1.1', true));
  const received = await readAll(slow.socket);
  expect([received.includes('Z'), received.match(/a{30000}/g)!.length]).toEqual([false, pages + 1]);
});
