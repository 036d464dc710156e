import { createServer } from 'node:http';
import { MemorySessionStore, type Page } from '@samovar/host';
import type { Session, SessionStore } from '@samovar/sdk';
import { type Options, form, listen, startSite, templates } from '@samovar/testing/hosted-site';

const PAGES = templates({
  plain: "'plain'",
  peek: "s = getRequest().session; s.attributes['user'] ' ' s.attributes.names",
  valid: 'getRequest().requestedSessionIdValid',
  token: 'csrfToken()',
  field: "'<form>' csrfField() '</form>'",
  guarded: "checkCsrfToken() 'done'",
  swallowing: "x = capture() { getRequest().session.attributes['user'] } 'went on'",
  flushing: "'a' flushBuffer() csrfToken()",
});

type Use = (session: Session) => unknown;

async function start(options: Options = {}) {
  const uses: Use[] = [];
  const site = await startSite(PAGES, {
    ...options,
    routes: (routes) => {
      routes.get('/use/:n', async (request) => {
        await uses[Number(request.params.n)]!(await request.getSession());
        return { status: 204 };
      });
      routes.get('/again', async (request) => {
        (await request.getSession()).invalidate();
        (await request.getSession()).setAttribute('flash', 'bye');
        return { status: 204 };
      });
      routes.post('/change', () => ({ body: 'changed' }));
    },
  });
  const use = (cookie: string, body: Use, headers = {}) =>
    site.get(`/use/${uses.push(body) - 1}`, { headers: { cookie, ...headers } });
  return {
    ...site,
    use,
    logIn: async (user = 'ada') => cookieOf(await use('', (session) => session.setAttribute('user', user))),
    peek: (cookie: string) => site.text('/peek', { headers: { cookie } }),
  };
}

const cookieOf = (page: Page) => page.headers['set-cookie']![0]!.split(';')[0]!;

function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}

afterEach(() => jest.restoreAllMocks());

test('a session is kept between requests and hosts, and apart from others', async () => {
  const sessions = new MemorySessionStore();
  const [one, two] = [await start({ sessions }), await start({ sessions })];
  const [ada, bo] = [await one.logIn('ada'), await one.logIn('bo')];
  expect([await two.peek(ada), await two.peek(bo)]).toEqual(['ada [user]', 'bo [user]']);
  const again = await two.get('/peek', { headers: { cookie: ada } });
  expect([again.headers['set-cookie'], again.headers['cache-control']]).toEqual([
    undefined,
    'private, no-cache',
  ]);
});

test('the cookie is HttpOnly and SameSite, and Secure behind a trusted proxy', async () => {
  const https = { 'x-forwarded-proto': 'https' };
  const direct = await (await start()).use('', () => undefined, https);
  const proxied = await (
    await start({ set: { 'server.trustedProxies': 'loopback' } })
  ).use('', () => undefined, https);
  expect(direct.headers['set-cookie']).toEqual([
    expect.stringMatching(/^samovar_session=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/),
  ]);
  expect(proxied.headers['set-cookie']![0]).toContain('; Secure');
});

test('a cookie that the server around the host has set is kept', async () => {
  const { live } = await start();
  const port = await listen(
    createServer((request, response) => live.handle(request, response.setHeader('Set-Cookie', 'side=a'))),
  );
  const response = await fetch(`http://127.0.0.1:${port}/token`);
  expect(response.headers.getSetCookie()).toEqual(['side=a', expect.stringContaining('samovar_session=')]);
});

test('an id that the server did not issue is not adopted, and the store never sees an id', async () => {
  const sessions = new MemorySessionStore();
  const create = jest.spyOn(sessions, 'create');
  const site = await start({ sessions });
  const planted = `samovar_session=${'a'.repeat(43)}`;
  const issued = cookieOf(await site.use(planted, () => undefined));
  expect(issued).not.toBe(planted);
  expect(issued).not.toContain(create.mock.calls[0]![0]);
  expect(await site.text('/valid', { headers: { cookie: planted } })).toBe('false');
  expect(await site.text('/valid', { headers: { cookie: issued } })).toBe('true');
});

test('a new id keeps the attributes and ends the old id, even when asked for twice at once', async () => {
  const site = await start();
  const before = await site.logIn();
  const changed = await Promise.all([1, 2].map(() => site.use(before, (session) => session.changeId())));
  for (const page of changed) expect(await site.peek(cookieOf(page))).toBe('ada [user]');
  expect(await site.peek(before)).toBe('null []');
});

test('invalidating drops the cookie, and a slower request cannot bring the session back', async () => {
  const site = await start();
  const cookie = await site.logIn();
  const [loaded, loggedOut] = [gate(), gate()];
  const slow = site.use(cookie, async (session) => {
    loaded.open();
    await loggedOut.opened;
    session.setAttribute('cart', 1);
  });
  await loaded.opened;
  expect((await site.use(cookie, (session) => session.invalidate())).headers['set-cookie']![0]).toMatch(
    /^samovar_session=; Max-Age=0/,
  );
  loggedOut.open();
  await slow;
  expect(await site.peek(cookie)).toBe('null []');
});

test('a request can end one session and start another', async () => {
  const site = await start();
  const before = await site.logIn();
  const after = cookieOf(await site.get('/again', { headers: { cookie: before } }));
  expect([await site.peek(before), await site.peek(after)]).toEqual(['null []', 'null [flash]']);
});

test('two requests that set different attributes lose neither', async () => {
  const site = await start();
  const cookie = await site.logIn();
  const gates = [gate(), gate()];
  await Promise.all(
    ['a', 'b'].map((name, i) =>
      site.use(cookie, async (session) => {
        gates[i]!.open();
        await gates[1 - i]!.opened;
        session.setAttribute(name, i);
      }),
    ),
  );
  await site.use(cookie, (session) => session.removeAttribute('user'));
  expect(await site.peek(cookie)).toMatch(/^null \[(a, b|b, a)\]$/);
});

test('a session expires when left alone, and at the end of its lifetime however much it is used', async () => {
  const site = await start({ set: { 'session.timeout': '10m', 'session.lifetime': '25m' } });
  const [busy, idle] = [await site.logIn(), await site.logIn()];
  const started = Date.now();
  const peekAt = (minutes: number, cookie: string) => {
    jest.spyOn(Date, 'now').mockReturnValue(started + minutes * 60_000);
    return site.peek(cookie);
  };
  expect([
    await peekAt(9, busy),
    await peekAt(18, busy),
    await peekAt(18, idle),
    await peekAt(27, busy),
  ]).toEqual(['ada [user]', 'ada [user]', 'null []', 'null []']);
});

test.each([
  [() => () => 1, 'it holds a function'],
  [() => 'x'.repeat(70_000), 'it would exceed session.maxSize'],
])('value %# cannot be kept', async (make, reason) => {
  const page = await (await start()).use('', (session) => session.setAttribute('a', make()));
  expect(page.fault?.message).toContain(`cannot keep "a" in the session: ${reason}`);
});

test('a session of an unknown format is not read', async () => {
  const sessions = new MemorySessionStore();
  const site = await start({ sessions });
  const cookie = await site.logIn();
  jest.spyOn(sessions, 'load').mockResolvedValue(
    new Map([
      ['format', '2'],
      ['attribute:user', '"ada"'],
    ]),
  );
  expect(await site.peek(cookie)).toBe('null []');
  expect(site.lines).toMatchObject([{ level: 'warn', message: expect.stringContaining('format 2') }]);
});

test('a session cannot start once the headers have gone', async () => {
  expect((await (await start()).get('/flushing')).fault?.message).toContain('after flushBuffer()');
});

test.each([
  ['fails', () => Promise.reject(new Error('connection refused'))],
  ['keeps silent', () => new Promise<never>(() => undefined)],
])('when the store %s, only pages with a session get a 503', async (_name, operation) => {
  const sessions: SessionStore = {
    load: operation,
    create: operation,
    update: operation,
    rename: operation,
    remove: operation,
  };
  const site = await start({ sessions, set: { 'session.storeTimeout': '20ms' } });
  const visitor = { headers: { cookie: `samovar_session=${'a'.repeat(43)}` } };
  expect(await site.text('/plain', visitor)).toBe('plain');
  for (const page of [
    await site.get('/peek', visitor),
    await site.get('/swallowing', visitor),
    await site.get('/peek'),
  ]) {
    expect([page.status, page.headers['retry-after'], page.headers['set-cookie']]).toEqual([
      503,
      '5',
      undefined,
    ]);
  }
  expect(site.lines).toMatchObject([
    { level: 'error', message: expect.stringContaining('the session store is away') },
  ]);
});

test('a form that was handled is not told to try again when only its session could not be saved', async () => {
  const sessions = new MemorySessionStore();
  jest.spyOn(sessions, 'create').mockRejectedValue(new Error('OOM'));
  const page = await (await start({ sessions })).get('/token', { ...form(''), method: 'POST' });
  expect([page.status, page.headers['retry-after']]).toEqual([500, undefined]);
  expect(page.body.toString()).toContain('Your request was handled, but your session could not be saved');
});

test("a change needs a token of the visitor's own live session", async () => {
  const site = await start();
  const [cookie, other] = [await site.logIn(), await site.logIn()];
  const token = await site.text('/token', { headers: { cookie } });
  const inField = /^<form><input type="hidden" name="_csrf" value="(.+)"><\/form>$/.exec(
    await site.text('/field', { headers: { cookie } }),
  )![1];
  expect(inField).not.toBe(token);

  for (const url of ['/change', '/guarded']) {
    const post = (body: string, headers: Record<string, string>) => site.status(url, form(body, headers));
    expect([
      await post(`_csrf=${inField}`, { cookie }),
      await post('', { cookie, 'x-csrf-token': token }),
    ]).toEqual([200, 200]);
    expect([
      await post('', { cookie }),
      await post('_csrf=', { cookie }),
      await post(`_csrf=${token}`, {}),
      await post(`_csrf=${token}`, { cookie: other }),
    ]).toEqual([403, 403, 403, 403]);
  }
  const renewed = cookieOf(await site.use(cookie, (session) => session.changeId()));
  for (const each of [cookie, renewed])
    expect(await site.status('/change', form(`_csrf=${token}`, { cookie: each }))).toBe(403);
});
