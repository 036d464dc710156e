import { once } from 'node:events';
import { type Socket, connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Routes } from '@samovar/sdk';
import { type TestSite, startSite, templates } from '@samovar/testing/hosted-site';
import { eventually } from '@samovar/testing/waiting';

const LAB = `
import type { ApplicationRequest, Substitution, int } from 'samovar';

const events: string[] = [];
const list = [1, 2, 3];
const marks = [0, 0, 0];

export class Context {
  constructor(private readonly request: ApplicationRequest) {}
  note(event: string): void { events.push(event); }
  events(): string { return events.splice(0).join(); }
  list(): int[] { return list; }
  grow(): void { list.push(0); }
  mark(at: int): void { marks[at] = at; }
  marks(): int[] { return marks.fill(0); }
  twice(body: Substitution): void { body.substitute(); body.substitute(); }
  async hang(): Promise<void> {
    const signal = this.request.getSignal();
    events.push('hanging');
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
    events.push(signal.reason.name);
    signal.throwIfAborted();
  }
}
export class Lab {
  createContext(request: ApplicationRequest): Context { return new Context(request); }
}`;

const SPIN = 'x = 0 foreach (i in 1..n) { x = (x + i) % 7 }';
const FOREVER = 2_000_000_000;
const MB = 2 ** 20;

const FILES = {
  'WEB-INF/teaservlet.properties': 'applications.Lab.class = ./lab.ts#Lab\n',
  'WEB-INF/lab.ts': LAB,
  ...templates({
    hello: "'hello'",
    events: 'events()',
    'note(String event)': 'note(event)',
    hang: "hang() note('went on')",
    grow: 'grow()',
    'count(int n)': `${SPIN} n`,
    'flood(int n)': `${SPIN} n`,
    'left(int n)': `${SPIN} n`,
    'frame() { ... }': "'[' ... ']'",
    'nested(int n)': `call frame() { cache(n, 60) { ${SPIN} n } }`,
    'fib(int n)': 'if (n < 2) { r = n } else { r = call fib(n - 1) + call fib(n - 2) } r',
    'noted(int n)': `note('before') ${SPIN} note('after')`,
    'visit(int n)': `foreach (item in list()) { note('visiting') ${SPIN} item }`,
    'marked(int n)': `foreach (item in marks()) { ${SPIN} mark(2) item }`,
    'growing(int n)': `foreach (item in list()) { ${SPIN} grow() }`,
    'greeted(int n)': `note('hello') ${SPIN} n`,
    'stubborn(int n)': `twice() { ${SPIN} } n`,
    'large(int n)': "s = 'x'.repeat(1024) foreach (i in 1..n) { s }",
    stream: "s = 'x'.repeat(16384) foreach (i in 1..1000) { s flushBuffer() } note('streamed')",
  }),
};

let site: TestSite;
let port: number;
const refused: string[] = [];
const sockets: Socket[] = [];

let whileBlocked = () => {};

function routes(table: Routes) {
  table.get('/block', () => {
    whileBlocked();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
    return { status: 204 };
  });
}

async function start(set: Record<string, string>) {
  site = await startSite(site?.root ?? FILES, { set, routes, onOverload: (reason) => refused.push(reason) });
  port = await site.listen();
}

/** Sends a request and reads nothing. */
async function send(head: string, body = '') {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  sockets.push(socket);
  await once(socket, 'connect');
  socket.write(`${head}\r\nHost: a\r\nConnection: close\r\n\r\n${body}`);
  return socket;
}

const get = (url: string, init?: RequestInit) => fetch(`http://127.0.0.1:${port}${url}`, init);
const statusLine = async (socket: Socket) => String((await once(socket, 'data'))[0]).slice(9, 12);
const lastStatusOf = (template: string) =>
  site.reports.findLast((each) => each.template === template)?.status;

/** Gives the order in which requests that were made together are answered. */
async function orderOf(...urls: string[]) {
  const order: string[] = [];
  await Promise.all(
    urls.map(async (url, at) => {
      await sleep(at);
      order.push(`${(await site.get(url)).status} ${url.replace(String(FOREVER), 'forever')}`);
    }),
  );
  return order;
}

afterEach(() => {
  for (const socket of sockets.splice(0)) socket.destroy();
  refused.length = 0;
});

describe('a slow page', () => {
  beforeAll(() => start({ 'limits.cpuTime': '400ms' }));

  test.each(['count', 'nested'])('%s lets others pass from its first request on', async (page) => {
    expect(await orderOf(`/${page}?n=${FOREVER}`, '/hello', `/${page}?n=5`)).toEqual([
      '200 /hello',
      `200 /${page}?n=5`,
      `500 /${page}?n=forever`,
    ]);
  });

  test('gives the same answer in slices', async () => {
    expect(await site.text('/nested?n=5000000')).toBe('[5000000]');
  });

  test('is not charged for the time and the garbage that its calls cost in slices', async () => {
    expect(await site.text('/fib?n=34')).toBe('5702887');
  });

  test('never has an application called twice', async () => {
    expect(await site.status(`/noted?n=${FOREVER}`)).toBe(500);
    expect(await orderOf(`/noted?n=${FOREVER}`, '/hello')).toEqual(['200 /hello', '500 /noted?n=forever']);
    await site.get('/noted?n=5000000');
    expect(await site.text('/events')).toBe('before,before,before,after');
  });

  test('is not failed by a change that another request makes to its list', async () => {
    await site.get(`/visit?n=${FOREVER}`);
    await site.get('/events');
    const visit = site.text('/visit?n=10000000');
    while ((await site.text('/events')) === '') await sleep(0);
    await site.get('/grow');
    expect(await visit).toBe('123');
    expect(await site.text('/events')).toContain('visiting');
  });

  test('notices its own changes to a list as a quick page does', async () => {
    const answers = async (n: number) => [
      await site.text(`/marked?n=${n}`),
      await site.status(`/growing?n=${n}`),
    ];
    expect(await answers(1)).toEqual(['002', 500]);
    await answers(FOREVER);
    expect(await answers(3_000_000)).toEqual(['002', 500]);
    expect(site.reports.at(-1)!.fault).toMatchObject({ kind: 'concurrent-change' });
  });

  test('that first calls an application blocks only once, however its URL varies', async () => {
    await site.get(`/greeted?n=${FOREVER}`);
    for (const url of [`/greeted?x=1&n=${FOREVER}`, `/%67reeted?n=${FOREVER}`]) {
      const order = await orderOf(url, '/hello', '/greeted?n=5');
      expect(order.map((answer) => answer.slice(0, 3))).toEqual(['200', '200', '500']);
    }
    await site.get('/events');
  });

  test('has a flood refused, but not its sound requests nor another slow page', async () => {
    const flood = Array.from({ length: 20 }, () => site.get(`/flood?n=${FOREVER}`));
    expect(await site.text('/flood?n=5')).toBe('5');
    expect(await site.text('/count?n=5000000')).toBe('5000000');
    const answers = await Promise.all(flood);
    const turnedAway = answers.filter(({ status }) => status === 503);
    expect(turnedAway.length).toBeGreaterThanOrEqual(17);
    expect(turnedAway[0]!.headers['retry-after']).toBe('5');
    expect(refused).toEqual(turnedAway.map(() => 'slow_page'));
    expect(site.lines.filter(({ fields }) => fields['reason'] === 'slow_page')).toHaveLength(1);
  });

  test('that cannot pause blocks once, and then serves only its sound requests', async () => {
    expect(await site.status(`/stubborn?n=${FOREVER}`)).toBe(500);
    expect(await site.status(`/stubborn?n=${FOREVER}`)).toBe(503);
    expect(await site.text('/stubborn?n=5')).toBe('5');
  });
});

describe('a request whose client has gone', () => {
  beforeAll(() => start({ 'limits.cpuTime': '1m', 'limits.wallTime': '1500ms' }));

  test('is stopped at its next slice', async () => {
    const socket = await send(`GET /left?n=${FOREVER} HTTP/1.1`);
    await get('/hello');
    socket.destroy();
    await eventually(() => expect(lastStatusOf('left')).toBe(499));
    expect(refused).toEqual(['client_gone']);
  });

  test('is not rendered after waiting behind another', async () => {
    const leaver = connect(port, '127.0.0.1');
    await once(leaver, 'connect');
    whileBlocked = () => {
      leaver.write('GET /note?event=rendered HTTP/1.1\r\nHost: a\r\n\r\n');
      leaver.destroy();
    };
    await get('/block');
    await eventually(() => expect(refused).toEqual(['client_gone']));
    expect(await site.text('/events')).toBe('');
  });

  test("fires the application's signal, and is no fault", async () => {
    const socket = await send('GET /hang HTTP/1.1');
    await eventually(async () => expect(await site.text('/events')).toBe('hanging'));
    socket.destroy();
    await eventually(() => expect(lastStatusOf('hang')).toBe(499));
    expect(await site.text('/events')).toBe('AbortError');
    expect(site.lines.filter(({ level }) => level === 'error')).toEqual([]);
  });

  test('the signal also fires at the time limit', async () => {
    expect((await get('/hang')).status).toBe(500);
    expect(await site.text('/events')).toBe('hanging,TimeoutError');
  });
});

describe('the memory budgets', () => {
  beforeAll(() =>
    start({
      'limits.cpuTime': '1m',
      'limits.bodySize': '2MB',
      'limits.bodyMemory': '2MB',
      'limits.responseMemory': '20MB',
      'limits.sendTime': '3s',
    }),
  );

  const upload = (sent: number, announced = 2 * MB) =>
    send(`POST /hello HTTP/1.1\r\nContent-Length: ${announced}`, 'x'.repeat(sent));

  test('refuse an upload that does not fit, and make an unfinished one give way to a form', async () => {
    const first = await upload(2 * MB - 50_000);
    await eventually(() => expect(first.writableLength).toBe(0));
    await sleep(200);
    expect(await statusLine(await upload(MB))).toBe('503');
    expect((await get('/hello', { method: 'POST', body: 'x'.repeat(100_000) })).status).toBe(200);
    expect(await statusLine(first)).toBe('503');
    expect(refused).toEqual(['body_memory', 'body_memory']);
    for (let n = 0; n < 3; n++) expect(await statusLine(await upload(2 * MB))).toBe('200');
  });

  test('refuse a large page while another is unread, until its client is cut off', async () => {
    await send('GET /large?n=15000 HTTP/1.1');
    await eventually(() => expect(lastStatusOf('large')).toBe(200));
    expect((await get('/large?n=15000')).status).toBe(503);
    expect(await (await get('/large?n=100')).text()).toHaveLength(100 * 1024);
    await eventually(() => expect(refused).toEqual(['response_memory', 'send_time']));
    for (let n = 0; n < 2; n++)
      expect((await (await get('/large?n=15000')).text()).length).toBe(15000 * 1024);
  });

  test('a streamed page waits for its client', async () => {
    expect((await (await get('/stream')).text()).length).toBe(16_384_000);
    expect(await site.text('/events')).toBe('streamed');

    const socket = await send('GET /stream HTTP/1.1');
    await sleep(500);
    expect(await site.text('/events')).toBe('');
    expect(Buffer.concat(await socket.toArray()).length).toBeGreaterThan(16_384_000);
    expect(await site.text('/events')).toBe('streamed');
  });
});
