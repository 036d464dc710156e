import { once } from 'node:events';
import { readdirSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { generateKeyPair } from '@samovar/release';
import { TOKEN } from '@samovar/testing/cluster';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';
import { freePort } from '@samovar/testing/ports';
import { type Server, runSamovar, spawnSamovar, startSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { AS_OPERATOR, bodyOf, printing, scrape, visit } from './helpers';

const env = { SAMOVAR_TOKEN: TOKEN };

async function serve(files: Files, ...args: string[]) {
  const site = folderWith(files);
  return Object.assign(await startSamovar(['serve', site, ...args], { env }), { site });
}

function addressOf(server: Server, label: string) {
  return new RegExp(`^${label}: (\\S+)`, 'm').exec(server.stdout)![1]!;
}

describe('compiling by hand', () => {
  let server: Awaited<ReturnType<typeof serve>>;
  const control = (...args: string[]) =>
    runSamovar([...args, '--staging', addressOf(server, 'Control API')], { env });

  beforeAll(async () => {
    const files = {
      'index.tea': printing('index', '<body>home</body>'),
      'broken.tea': printing('broken', '<% secretName() %>'),
      'failing.tea': '<% template failing(String s) %><% s.length() // secretName\n%>',
      'public/site.css': 'live',
    };
    server = await serve(files, '--grpc-port', '0', '--ops-port', '0');
  });

  test('errors are logged and cost only their own pages, which show no source', async () => {
    expect(server.output).toMatch(/broken\.tea:1:\d+/);
    expect(await visit(server, '/')).toMatchObject({
      body: '<body>home</body>',
      release: expect.any(String),
    });
    for (const url of ['/broken', '/failing']) {
      expect(await visit(server, url)).toMatchObject({
        status: 500,
        body: expect.not.stringContaining('secretName'),
      });
    }
    expect((await visit(server, '/missing')).status).toBe(404);
    expect(await bodyOf(server, '/system/reload.js')).not.toContain('EventSource');
  });

  test('the status is for operators, and the ops port has both sets of metrics', async () => {
    expect(await bodyOf(server, '/system/status.json')).not.toContain('initialized');
    const status = JSON.parse(await bodyOf(server, '/system/status.json', AS_OPERATOR));
    expect(status).toMatchObject({ initialized: true, running: true, contextPath: '' });
    expect(status.statuses[3]).toEqual({
      id: 4,
      state: 'valid',
      progress: false,
      text: 'Loading templates...',
      name: 'templates',
      status: { count: 0, index: 0, percent: 0 },
    });
    expect(await scrape(addressOf(server, 'Ops'))).toMatchObject({
      'samovar_compile_duration_seconds_count{result="failed"}': 1,
      'samovar_requests_total{template="index",status="200"}': 1,
    });
    expect((await visit(server, '/metrics')).status).toBe(404);
  });

  test('an edit waits for a publish, and a previewed page keeps its links in the preview', async () => {
    writeFiles(server.site, { 'broken.tea': printing('broken', 'mended'), 'public/site.css': 'candidate' });
    expect((await control('compile')).code).toBe(0);
    expect(await bodyOf(server, '/site.css')).toBe('live');
    expect(await bodyOf(server, '/system/preview/broken', AS_OPERATOR)).toBe('mended');
    const referer = `${server.url}/system/preview/broken`;
    expect(await bodyOf(server, '/site.css', { headers: { ...AS_OPERATOR.headers, referer } })).toBe(
      'candidate',
    );
    expect(await bodyOf(server, '/site.css', { headers: { referer } })).not.toContain('candidate');

    expect((await control('publish')).code).toBe(0);
    expect(await bodyOf(server, '/broken')).toBe('mended');
  });

  test('a port that is taken is explained, and SIGTERM is a clean stop', async () => {
    const { code, stderr } = await runSamovar(['serve', server.site, '--port', new URL(server.url).port]);
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: expect.stringMatching(/^error: port \d+ .*in use.*\n$/),
    });
    expect((await server.stop()).code).toBe(0);
  });
});

describe('autocompile', () => {
  const files = {
    'news/index.tea': printing('index', 'old <% call part() %>'),
    'news/part.tea': printing('part', 'old'),
  };
  const edits = {
    'news/index.tea': printing('index', 'new <% call part() %>'),
    'news/part.tea': printing('part', 'new'),
  };

  test('the very next request shows an edit, an error or a deletion', async () => {
    const server = await serve(files, '--set', 'autocompile=true');
    writeFiles(server.site, edits);
    const together = await Promise.all(Array.from({ length: 10 }, () => bodyOf(server, '/news/')));
    expect(together).toEqual(Array(10).fill('new new'));

    writeFiles(server.site, { 'news/part.tea': printing('part', '<% secretName() %>') });
    expect(await visit(server, '/news/')).toMatchObject({
      status: 500,
      body: expect.not.stringContaining('secretName'),
    });
    rmSync(path.join(server.site, 'news'), { recursive: true });
    expect((await visit(server, '/news/')).status).toBe(404);
  });

  test('without recurse, callees stay as they were', async () => {
    const server = await serve(files, '--set', 'autocompile=true', '--set', 'autocompile.recurse=false');
    writeFiles(server.site, edits);
    expect(await bodyOf(server, '/news/')).toBe('new old');

    writeFiles(server.site, {
      'news/index.tea': printing('index', '<% call added() %>'),
      'added.tea': printing('added', 'added'),
    });
    expect(await bodyOf(server, '/news/')).toBe('added');
  });

  test('a root that has gone does not count as empty', async () => {
    const server = await serve(
      { 'tea/index.tea': printing('index', 'home') },
      '--set',
      'autocompile=true',
      '--set',
      'template.path=/tea',
    );
    rmSync(path.join(server.site, 'tea'), { recursive: true });
    expect(await bodyOf(server, '/')).toBe('home');
    await server.waitFor(/cannot recompile.*does not exist/);
  });
});

test('a built release is served with no sources, if the right key signed it', async () => {
  const [own, other] = [generateKeyPair(), generateKeyPair()];
  const keys = folderWith({ private: own.privatePem, own: own.publicPem, other: other.publicPem });
  const sources = folderWith({ 'index.tea': printing('index', 'built'), 'public/site.css': 'css' });
  const empty = folderWith();
  const file = path.join(empty, 'site.release');
  const { stdout } = await runSamovar(['build', sources, '--out', file, '--key', `${keys}/private`]);

  const server = await startSamovar(['serve', file, '--public-key', `${keys}/own`]);
  expect(await visit(server, '/')).toMatchObject({
    body: 'built',
    release: /release (\w+)/.exec(stdout)![1],
  });
  expect(await bodyOf(server, '/site.css')).toBe('css');

  const refused = await runSamovar([
    'serve',
    empty,
    '--release',
    file,
    '--port',
    '0',
    '--public-key',
    `${keys}/other`,
  ]);
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: cannot use .*site\.release.*\n$/),
  });
});

test('template.classes is the compile cache', async () => {
  const cache = folderWith();
  const server = await serve(
    { 'index.tea': printing('index', 'home') },
    '--set',
    `template.classes=file:${cache}`,
  );
  await server.stop();
  expect(readdirSync(cache)).not.toEqual([]);
});

describe('starting', () => {
  // Its start waits for a file, and fails if that says so.
  const SLOW_SITE = {
    'index.tea': printing('index', 'home'),
    'WEB-INF/teaservlet.properties': 'plugins.Slow.class = ./slow.js#Slow',
    'WEB-INF/slow.js': `import { existsSync } from 'node:fs';
      export class Slow {
        async init() {
          while (!existsSync(__dirname + '/go')) await new Promise((resolve) => setTimeout(resolve, 10));
        }
      }`,
  };
  const FAILING_SITE = {
    'WEB-INF/teaservlet.properties': 'applications.Shop.class = ./shop.js#Shop',
    'WEB-INF/shop.js': 'export class Shop { init() { throw new Error("the till is missing"); } }',
  };
  const BACKGROUND = ['--set', 'startup.background=true', '--ops-port', '0'];
  const statusOf = async (server: Server) =>
    JSON.parse(await bodyOf(server, '/system/status.json', AS_OPERATOR));
  const readiness = async (server: Server) =>
    (await visit({ url: addressOf(server, 'Ops') }, '/readyz')).status;

  test('in the background, visitors get 510 and operators the progress', async () => {
    const files = { ...SLOW_SITE, 'WEB-INF/wait.html': 'Putting the kettle on' };
    const settings = ['--set', 'startup.file=/WEB-INF/wait.html', '--set', 'server.contextPath=/shop'];
    const server = await serve(files, ...BACKGROUND, ...settings);
    await eventually(async () =>
      expect(await statusOf(server)).toMatchObject({
        initialized: false,
        statuses: [
          { state: 'valid' },
          { state: 'active', status: { current: { name: 'Slow' } } },
          {},
          { state: 'waiting' },
        ],
      }),
    );
    expect((await visit(server, '/')).status).toBe(510);
    expect((await visit(server, '/system/console')).status).toBe(510);
    expect(await bodyOf(server, '/system/console', AS_OPERATOR)).toBe('Putting the kettle on');
    expect(await readiness(server)).toBe(503);

    writeFiles(server.site, { 'WEB-INF/go': '' });
    await eventually(async () => expect(await readiness(server)).toBe(200));
    expect(await bodyOf(server, '/shop/')).toBe('home');
    const { headers } = await fetch(`${server.url}/shop/system/console?page=logs`, { redirect: 'manual' });
    expect(headers.get('location')).toBe('/system/console?page=logs');
  });

  test('in the foreground a request waits, and a stop does not', async () => {
    const port = await freePort();
    const starting = spawnSamovar(['serve', folderWith(SLOW_SITE), '--port', `${port}`]);
    const socket = await eventually(async () => {
      const attempt = connect(port, '127.0.0.1');
      await once(attempt, 'connect');
      return attempt;
    });
    // Node grants this as it hands the request over.
    socket.write('GET / HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n\r\n');
    await once(socket, 'data');

    const [answer, { code }] = await Promise.all([text(socket), starting.stop()]);
    expect({ code, answer }).toEqual({ code: 0, answer: expect.stringMatching(/^HTTP\/1.1 510/) });
  });

  test('a failure gives 511 in the background, and ends the command in the foreground', async () => {
    const server = await serve(FAILING_SITE, ...BACKGROUND);
    await eventually(async () =>
      expect(await statusOf(server)).toMatchObject({ initialized: true, running: false }),
    );
    expect(await visit(server, '/')).toMatchObject({
      status: 511,
      body: expect.not.stringContaining('till'),
    });
    expect(await bodyOf(server, '/system/console', AS_OPERATOR)).toContain('the till is missing');

    const foreground = await runSamovar(['serve', server.site, '--port', '0']);
    expect(foreground).toMatchObject({ code: 1, stderr: expect.stringContaining('the till is missing') });
  });
});
