import { type Cluster, TOKEN, startCluster } from '@samovar/testing/cluster';
import { runSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { Operator } from './operator';
import { SECRETS, SHOP } from './shop';

let cluster: Cluster;
let url: string;
let publisher: Operator;
let viewer: Operator;

beforeAll(async () => {
  // The tests pose as their own proxy, so that each can fail to log in from an address of its own.
  cluster = await startCluster({ files: SHOP, edges: 1, set: { 'server.trustedProxies': 'loopback' } });
  url = cluster.staging.url;
  publisher = await Operator.loggedIn(url, SECRETS.publisher);
  viewer = await Operator.loggedIn(url, SECRETS.viewer);
}, 180_000);

const from = (address: string) => new Operator(url, { 'x-forwarded-for': address });
const auditTrail = async () => (await viewer.page('audit')).text;

describe('a stranger', () => {
  test.each([
    '/system',
    '/system/console',
    '/system/console?page=configuration',
    '/system/console?page=admin.stock',
    '/system/teaservlet/Admin',
    '/system/status.json',
    '/system/assets/console.js',
    '/system/no/such/thing',
    '/system/preview/about',
    '/about',
    '/site.css',
  ])('gets only the log-in form at %s', async (path) => {
    const { status, text } = await new Operator(url).get(path);
    expect([status, text.trim()]).toEqual([401, 'Log in to Samovar Password or token Log in']);
  });

  test('can change nothing, even with the key in the URL', async () => {
    const { status } = await new Operator(url).post(`/system/console/compile?enter=${SECRETS.admin}`, {});
    expect(status).toBe(401);
  });

  test('finds no console on an edge', async () => {
    const { status } = await fetch(`${cluster.edges[0].url}/system/console?enter=${SECRETS.admin}`);
    expect(status).toBe(404);
  });
});

describe('logging in', () => {
  test('the key is exchanged for a cookie, and redirected away', async () => {
    const operator = new Operator(url);
    const { status, location, headers } = await operator.page(`logs&enter=${SECRETS.admin}&q=tea`);
    expect([status, location]).toEqual([303, '/system/console?page=logs&q=tea']);
    expect(headers.getSetCookie()).toEqual([
      expect.stringMatching(
        /^samovar_console_\d+=[\w-]{43}; Max-Age=\d+; Path=\/system; HttpOnly; SameSite=Lax$/,
      ),
      expect.stringMatching(/^samovar_preview_\d+=[\w-]{43}; Max-Age=\d+; Path=\/; HttpOnly; SameSite=Lax$/),
    ]);
    expect((await operator.get(location!)).html).toContain('<strong>admin</strong><small>publisher</small>');
  });

  test('the cookies are Secure behind a proxy that speaks HTTPS', async () => {
    const operator = new Operator(url, { 'x-forwarded-proto': 'https' });
    const { headers } = await operator.post('/system/login', { secret: SECRETS.viewer });
    expect(headers.getSetCookie()).toEqual([
      expect.stringContaining('; Secure'),
      expect.stringContaining('; Secure'),
    ]);
  });

  test("the secret is no cookie, as TeaServlet's was", async () => {
    const headers = { cookie: `enter=${SECRETS.admin}` };
    expect((await new Operator(url, headers).page('logs')).status).toBe(401);
  });

  test('a wrong key is refused, and not repeated in the page', async () => {
    const { status, html, headers } = await from('192.0.2.1').page('logs&enter=a-wrong-guess');
    expect([status, headers.getSetCookie()]).toEqual([401, []]);
    expect(html).not.toContain('a-wrong-guess');
  });

  test.each([
    ['/about?x=1', '/about?x=1'],
    ['//elsewhere.example', '/system/console?page=dashboard'],
    ['/\\elsewhere.example', '/system/console?page=dashboard'],
    ['/\t/elsewhere.example', '/system/console?page=dashboard'],
    ['https://elsewhere.example', '/system/console?page=dashboard'],
  ])('on the way to %j it lands at %s', async (next, landing) => {
    const { location } = await new Operator(url).post('/system/login', { secret: SECRETS.viewer, next });
    expect(location).toBe(landing);
  });

  test("another site's form is refused", async () => {
    const headers = { 'sec-fetch-site': 'cross-site' };
    expect((await new Operator(url).post('/system/login', { secret: SECRETS.viewer }, headers)).status).toBe(
      403,
    );
  });

  test('an oversized form is refused', async () => {
    expect((await new Operator(url).post('/system/login', { secret: 'x'.repeat(20_000) })).status).toBe(413);
  });

  test('after ten failures an address must wait, by whatever means it tries', async () => {
    const guesser = from('192.0.2.2');
    for (let attempt = 0; attempt < 10; attempt++) {
      expect((await guesser.post('/system/login', { secret: `a-wrong-guess-${attempt}` })).status).toBe(401);
    }
    const { status, headers, text } = await guesser.post('/system/login', { secret: SECRETS.admin });
    expect([status, text]).toEqual([429, expect.stringContaining('Too many failed log-ins')]);
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await guesser.page(`logs&enter=${SECRETS.admin}`)).status).toBe(429);
    expect((await guesser.get('/about', { headers: { authorization: `Bearer ${TOKEN}` } })).status).toBe(429);

    expect((await from('192.0.2.3').post('/system/login', { secret: SECRETS.admin })).status).toBe(303);
    await eventually(async () =>
      expect(await auditTrail()).toContain('unknown log-in denied from 192.0.2.2'),
    );
  });

  test('logging out ends the session on the server', async () => {
    const operator = await Operator.loggedIn(url, SECRETS.viewer);
    const copy = new Operator(url, { cookie: operator.cookiesFor('/system/') });
    expect((await copy.page('logs')).status).toBe(200);
    await operator.post('/system/console/logout', { _csrf: await operator.csrfToken() });
    expect([(await copy.page('logs')).status, (await copy.get('/about')).status]).toEqual([401, 401]);
  });

  test('a probe reads the status with the key, and gets no session', async () => {
    const { html, headers } = await new Operator(url).get(`/system/status.json?enter=${SECRETS.admin}`);
    expect([JSON.parse(html).running, headers.getSetCookie()]).toEqual([true, []]);
  });
});

describe('the preview', () => {
  test('shows templates no credentials, and their own cookies still', async () => {
    const cookie = `basket=2; ${viewer.cookiesFor('/system/')}`;
    const headers = { cookie, authorization: `Bearer ${TOKEN}` };
    const { html } = await viewer.get('/system/preview/headers', { headers });
    expect(html).toMatch(/^cookie: basket=2$/m);
    expect(html).not.toMatch(/samovar_|authorization/);
  });

  test('has a cookie that does not open the console', async () => {
    const cookie = publisher.cookiesFor('/');
    expect((await new Operator(url, { cookie }).get('/about')).html).toBe('Since 1901');
    for (const each of [cookie, cookie.replace('preview', 'console')]) {
      expect((await new Operator(url, { cookie: each }).page('logs')).status).toBe(401);
    }
  });

  test.each([
    ['empty', 'cors', 403],
    ['script', 'no-cors', 403],
    ['image', 'no-cors', 200],
  ])("gives a site's request of the console for %s (%s) a %i", async (destination, mode, status) => {
    const request = { mode: mode as RequestInit['mode'], headers: { 'sec-fetch-dest': destination } };
    expect((await publisher.get('/system/console?page=audit', request)).status).toBe(status);
  });
});

describe('changes', () => {
  const ACTIONS = ['compile', 'publish', 'promote', 'rollback', 'run'];

  test.each([...ACTIONS, 'logout'])("%s needs a POST with the session's own token", async (action) => {
    const path = `/system/console/${action}`;
    const statuses = [
      await publisher.get(`${path}?_csrf=${await publisher.csrfToken()}`),
      await publisher.post(path, {}),
      await publisher.post(path, { _csrf: await viewer.csrfToken() }),
      await new Operator(url, { authorization: `Bearer ${TOKEN}` }).post(path, { _csrf: '' }),
    ].map(({ status }) => status);
    expect(statuses).toEqual([405, 403, 403, 403]);
  });

  test.each(ACTIONS)('a viewer may not %s, and the attempt is audited', async (action) => {
    const { status, text } = await viewer.act(action);
    expect([status, text]).toEqual([403, expect.stringContaining('only a publisher')]);
    expect(await auditTrail()).toContain(`val ${action} denied`);
  });

  test("an application's form needs the token and a publisher too", async () => {
    const path = '/system/console?page=admin.stock';
    expect((await publisher.post(path, { tins: '2' })).status).toBe(403);
    expect((await viewer.post(path, { tins: '2', _csrf: await viewer.csrfToken() })).status).toBe(403);
    expect((await publisher.post(path, { tins: '2', _csrf: await publisher.csrfToken() })).text).toContain(
      'Ordered 2',
    );
    expect(await auditTrail()).toContain('pat application-page done admin.stock');
  });

  test('the control API knows the same operators and roles', async () => {
    const run = (command: string, token: string) =>
      runSamovar([command, '--staging', cluster.address], { env: { SAMOVAR_TOKEN: token } });
    cluster.write({ 'news.tea': '<% template news() %>None' });
    const [looked, refused] = await Promise.all([
      run('status', SECRETS.viewer),
      run('publish', SECRETS.viewer),
    ]);
    expect([looked.code, refused.code, refused.stderr]).toEqual([0, 1, expect.stringContaining('viewer')]);
    expect((await run('publish', SECRETS.publisher)).code).toBe(0);
    await run('rollback', 'a-wrong-guess');
    expect(await auditTrail()).toMatch(/unknown rollback denied from 127.0.0.1.*pat publish done/);
  });
});

test('no secret, right or wrong, has been logged or shown', async () => {
  const pages = await Promise.all(
    ['logs', 'audit', 'configuration', 'applications', 'echo_request'].map((name) => viewer.page(name)),
  );
  const everything = [cluster.staging.output, ...pages.map(({ html }) => html)].join('\n');
  const session = viewer.cookiesFor('/system/').match(/[\w-]{43}/g)!;
  for (const secret of [...Object.values(SECRETS), TOKEN, 'a-wrong-guess', ...session]) {
    expect(everything).not.toContain(secret);
  }
});
