// Webhooks, traces and operators, on one cluster of real processes.

import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Webhook } from 'standardwebhooks';
import { Cluster, TOKEN } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { Receiver } from '@samovar/testing/receiver';
import { eventually } from '@samovar/testing/waiting';
import { Operator } from '../console/operator';

jest.setTimeout(120_000);

const SECRET = `whsec_${Buffer.from('thirty-two bytes of a secret key').toString('base64')}`;
const CONFIGURATION = 'applications.Shop.class = shop#Shop\n';
const FILES = {
  'WEB-INF/teaservlet.properties': `${CONFIGURATION}admin.operators.kim.token = kims-token\n`,
  'WEB-INF/shop.ts': `
    import { setTimeout as sleep } from 'node:timers/promises';
    export class Basket { async total(): Promise<number> { return sleep(5, 7); } }
    export class Shop {
      #millis = 40;
      /** @query */
      async price(tea: string): Promise<number> { return sleep(this.#millis, tea.length); }
      async basket(): Promise<Basket> { return sleep(5, new Basket()); }
      async fail(): Promise<string> { await sleep(1); throw new Error('the till is shut'); }
      name(): string { return 'shop ' + this.#millis; }
    }`,
  'index.tea': `<% template index() name() ' ' price('a') ' ' price('bb') ' ' price('a') ' ' basket().total() %>`,
  'broken.tea': `<% template broken() fail() %>`,
  'news/story.tea': `<% template story() call parts.card() {} %>`,
  'parts/card.tea': `<% template card() { ... } %>one`,
  'public/old.css': 'a {}',
};

let cluster: Cluster;
let [cdn, chat, collector]: Receiver[] = [];
const mounted = folderWith();
let revision = 0;

/** Kubernetes writes a new folder, and then swaps the link through which the files are reached. */
function mountOperators(text: string) {
  const name = `..${++revision}`;
  mkdirSync(path.join(mounted, name));
  writeFileSync(path.join(mounted, name, 'operators.json'), text);
  symlinkSync(name, path.join(mounted, '..next'));
  renameSync(path.join(mounted, '..next'), path.join(mounted, '..data'));
}

beforeAll(async () => {
  [cdn, chat, collector] = [await Receiver.start(), await Receiver.start(), await Receiver.start()];
  mountOperators('{"pat": {"token": "pats-token", "role": "publisher"}, "val": {"token": "vals-token"}}');
  symlinkSync('..data/operators.json', path.join(mounted, 'operators.json'));
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_EXPORTER_OTLP_HEADERS: 'x-team=tea',
    OTEL_RESOURCE_ATTRIBUTES: 'deployment.environment.name=test',
    OTEL_BSP_SCHEDULE_DELAY: '50',
  };
  const set = {
    'staging.webhooks.cdn.url': `${cdn.url}/purge`,
    'staging.webhooks.cdn.secret': SECRET,
    'staging.webhooks.chat.url': `${chat.url.replace('//', '//bot:hunter2@')}/hook/T0KEN`,
    'staging.webhooks.chat.secret': 'plain text',
  };
  cluster = await Cluster.prepare({ files: FILES, env });
  await Promise.all([
    cluster.startStaging({ set, args: ['--operators', path.join(mounted, 'operators.json')] }),
    cluster.startEdge({ set: { 'log.requests': 'true' }, env: { OTEL_SERVICE_NAME: 'shop' } }),
  ]);
  await cluster.converged();
});

describe('webhooks', () => {
  /** Gives the event that a change causes, as the standard's own library verifies it. */
  async function eventOf(change: () => Promise<unknown>) {
    await eventually(() => expect(cdn.requests).not.toEqual([]));
    const { length } = cdn.requests;
    await change();
    const { body, headers } = await eventually(
      () => (expect(cdn.requests).toHaveLength(length + 1), cdn.requests[length]),
    );
    return new Webhook(SECRET).verify(body, headers);
  }

  test('a publish lists the changed files, and the paths whose responses they change', async () => {
    const files = { 'parts/card.tea': `<% template card() { ... } %>two`, 'public/茶 1/index.html': 'tea' };
    const event = await eventOf(() => cluster.publish(files, { message: 'Чай <!channel>' }));
    const { release } = await cluster.status();
    expect(event).toMatchObject({
      type: 'release.published',
      text: `Unnamed_Cluster: token published ${release}: Чай &lt;!channel&gt;`,
      data: {
        release,
        message: 'Чай <!channel>',
        changes: [
          { kind: 'template', path: 'parts/card.tea', status: 'modified' },
          { kind: 'asset', status: 'added' },
        ],
        paths: ['/news/story', '/%E8%8C%B6%201/', '/%E8%8C%B6%201/index.html'],
        purgeAll: false,
      },
    });
    for (const each of event.data.paths) expect((await fetch(cluster.edges[0].url + each)).status).toBe(200);
  });

  test('a canary, its promotion, a rollback and each kind of refusal have their events', async () => {
    const changed = { paths: ['/old.css'], purgeAll: false };
    const steps = [
      [
        () => cluster.publish({ 'public/old.css': 'b {}' }, { canary: 10 }),
        'canary_started',
        { ...changed, canary: 10 },
      ],
      [() => cluster.call((client) => client.promote({}, () => {})), 'promoted', changed],
      [() => cluster.call((client) => client.rollback({}, () => {})), 'rolled_back', changed],
      [() => cluster.publish({}, { requireEdges: '9' }).catch(() => {}), 'refused', { refusedBy: 'guard' }],
      [
        () => cluster.publish({ 'new.tea': '<% template new() nothing() %>' }),
        'refused',
        { refusedBy: 'compiler' },
      ],
    ] as const;
    for (const [change, type, data] of steps)
      expect(await eventOf(change)).toMatchObject({ type: `release.${type}`, data });
    rmSync(path.join(cluster.site, 'new.tea'));
  });

  test('a failure is retried, and shown in the console without the URL', async () => {
    await eventually(() => expect(chat.requests).toHaveLength(cdn.requests.length));
    const { length } = chat.requests;
    chat.answer = () => (chat.requests.length === length + 1 ? 503 : null);
    await cluster.publish({ 'public/old.css': 'c {}' });
    await eventually(() => expect(chat.requests).toHaveLength(length + 2));
    const [first, second] = chat.requests.slice(length);
    expect(second.headers).toMatchObject({
      'webhook-id': first.headers['webhook-id'],
      authorization: `Basic ${btoa('bot:hunter2')}`,
    });
    new Webhook('plain text', { format: 'raw' }).verify(second.body, second.headers);

    // The second attempt is still unanswered.
    expect(await eventOf(() => cluster.publish({ 'public/old.css': 'd {}' }))).toMatchObject({
      type: 'release.published',
    });
    const operator = await Operator.loggedIn(cluster.staging.url, TOKEN);
    const pages = await Promise.all(['cluster', 'audit', 'configuration'].map((name) => operator.page(name)));
    expect(pages[0].text).toMatch(/chat release.published \w+ retrying 1 it answered 503/);
    expect(pages[1].text).toContain('chat did not get release.published: it answered 503');
    expect(pages.map(({ html }) => html).join() + cluster.staging.output).not.toMatch(
      /hunter2|T0KEN|whsec_|plain text/,
    );
  });
});

describe('traces', () => {
  const valuesOf = (attributes) =>
    Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
  const spans = () =>
    collector.jsonBodies
      .flatMap(({ resourceSpans }) => resourceSpans)
      .flatMap(({ resource, scopeSpans }) =>
        scopeSpans[0].spans.map((span) => ({
          ...span,
          attributes: valuesOf([...resource.attributes, ...span.attributes]),
        })),
      );

  async function visit(target: string, traceId: string) {
    const headers = { traceparent: `00-${traceId}-00f067aa0ba902b7-01` };
    const text = await (await fetch(cluster.edges[0].url + target, { headers })).text();
    const request = await eventually(() => {
      const found = spans().find(
        (span) => span.traceId === traceId && span.parentSpanId === '00f067aa0ba902b7',
      );
      return (expect(found).toBeDefined(), found);
    });
    return { text, request, calls: spans().filter(({ parentSpanId }) => parentSpanId === request.spanId) };
  }

  test('a request continues its trace, and shows each call that it waited for', async () => {
    const { text, request, calls } = await visit('/?password=secret', 'a'.repeat(32));
    expect(text).toBe('shop 40 1 2 1 7');
    expect(request).toMatchObject({
      name: 'GET /index',
      attributes: {
        'service.name': 'shop',
        'deployment.environment.name': 'test',
        'url.path': '/',
        'http.response.status_code': 200,
      },
    });
    expect(calls.map(({ name }) => name)).toEqual(['Shop.price', 'Shop.price', 'Shop.basket', 'total']);
    // The second query was started while the page waited for the first.
    expect(BigInt(calls[1].startTimeUnixNano) < BigInt(calls[0].endTimeUnixNano)).toBe(true);
    expect(collector.requests.at(-1)).toMatchObject({ url: '/v1/traces', headers: { 'x-team': 'tea' } });
  });

  test("a failure marks both spans, and the request's log lines have the trace id", async () => {
    const traceId = 'b'.repeat(32);
    const { request, calls } = await visit('/broken', traceId);
    expect([request, ...calls]).toMatchObject([
      { status: { code: 2 } },
      { name: 'Shop.fail', status: { code: 2, message: 'the till is shut' } },
    ]);
    const lines = cluster.edges[0].stdout.split('\n').filter((line) => line.includes('/broken'));
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { level: 'error', traceId },
      { level: 'info', traceId },
    ]);
  });

  test('a publish has a span for each step', async () => {
    const { release } = await cluster.publish({ 'public/old.css': 'e {}' });
    await eventually(() => {
      const publish = spans().find(
        ({ name, attributes }) => name === 'publish' && attributes['samovar.release'] === release,
      );
      expect(publish.attributes).toMatchObject({
        'service.name': 'samovar-staging',
        'samovar.result': 'done',
      });
      const steps = spans().filter(({ parentSpanId }) => parentSpanId === publish.spanId);
      expect(steps.map(({ name }) => name)).toEqual(['compile', 'store', 'offer', 'record', 'switch']);
      expect(cluster.staging.stdout).toContain(`"traceId":"${publish.traceId}"`);
    });
  });

  test.each([
    ['with no endpoint, no process of an edge loads the SDK', '', false],
    ["with the traces' own endpoint, an edge sends protobuf as it stops", '/own', true],
  ])('%s', async (_title, ending, isOn) => {
    const own = await Receiver.start();
    // prom-client loads `@opentelemetry/api` in any case.
    const spy = `process.on('exit', () => console.log('loaded: ' + Object.keys(require.cache).some((file) => /@opentelemetry.(?!api.build)/.test(file))))`;
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: '',
      OTEL_EXPORTER_OTLP_PROTOCOL: '',
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: ending && own.url + ending,
      OTEL_BSP_SCHEDULE_DELAY: '600000',
      NODE_OPTIONS: `--require ${path.join(folderWith({ 'spy.cjs': spy }), 'spy.cjs')}`,
    };
    const edge = await cluster.startEdge({ env });
    await eventually(async () => expect((await fetch(edge.url)).status).toBe(200));
    const { stdout } = await edge.stop();
    expect([stdout.includes('loaded: false'), stdout.includes('loaded: true')]).toEqual([true, isOn]);
    expect(
      own.requests.map(({ url, headers, body }) => [
        url,
        headers['content-type'],
        body.includes('Shop.price'),
      ]),
    ).toEqual(isOn ? [['/own', 'application/x-protobuf', true]] : []);
  });
});

describe('operators', () => {
  const logIn = (token: string) => Operator.loggedIn(cluster.staging.url, token);
  const isAdmitted = async (operator: Operator) => (await operator.page('audit')).status === 200;

  test('a mounted secret adds and revokes them, and a broken one changes nothing', async () => {
    const [pat, val] = [await logIn('pats-token'), await logIn('vals-token')];
    mountOperators('{"val": {"token": "vals-token"}, "zoë": {"token": "zoes-tok');
    await cluster.staging.waitFor(
      /last good operators are kept: \S*operators.json:1: this is not complete JSON/,
    );
    expect([await isAdmitted(pat), await isAdmitted(val)]).toEqual([true, true]);

    mountOperators('{"val": {"token": "vals-token"}, "zoë": {"token": "zoes-token"}}');
    await cluster.staging.waitFor(/revoked pat, added zoë/);
    expect([
      await isAdmitted(pat),
      await isAdmitted(val),
      await isAdmitted(await logIn('zoes-token')),
    ]).toEqual([false, true, true]);
    expect((await pat.get('/system/preview/')).status).toBe(401);
    expect((await pat.post('/system/login', { secret: 'pats-token' })).status).toBe(401);
    expect(cluster.staging.output).not.toContain('zoes-tok');
  });

  test("so does the site's configuration", async () => {
    const kim = await logIn('kims-token');
    cluster.write({ 'WEB-INF/teaservlet.properties': '' });
    await cluster.staging.waitFor(/teaservlet.properties: the file is empty/);
    expect(await isAdmitted(kim)).toBe(true);
    cluster.write({ 'WEB-INF/teaservlet.properties': CONFIGURATION });
    await cluster.staging.waitFor(/revoked kim/);
    expect(await isAdmitted(kim)).toBe(false);
  });
});
