// What a bad page, a bad visitor or a large release costs the other visitors of an edge with default settings.
// Usage: node bench/isolation.js [pages|memory|release]...
const assert = require('node:assert/strict');
const { randomBytes } = require('node:crypto');
const http = require('node:http');
const { connect } = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { printTable, rate } = require('./report');
const { Cluster, benchmark } = require('./support');

const SECONDS = 6;
const CLIENTS = 60;
const FOREVER = 2_000_000_000;
const MB = 2 ** 20;

const SPIN = 'x = 0 foreach (i in 1..n) { x = (x + i) % 7 }';
const ROWS = (then) => `row = 'x'.repeat(1024) foreach (i in 1..80) { foreach (j in 1..64) { row } ${then} }`;
const SITE = {
  'WEB-INF/teaservlet.properties': 'applications.Shop.class = ./shop.ts#Shop\n',
  'WEB-INF/shop.ts': "export class Shop { title(): string { return 'Tea'; } }",
  'index.tea': '<% template index() %><h1><% title() %></h1>',
  'count.tea': `<% template count(int n) ${SPIN} n %>`,
  'titled.tea': `<% template titled(int n) title() ${SPIN} n %>`,
  'report.tea': `<% template report(int n) ${SPIN} n %>`,
  'pattern.tea': "<% template pattern(int n) 'a'.repeat(n % 9999 + 1).matches('(a*)*\\\\1(a*)*b') %>",
  'large.tea': `<% template large() ${ROWS('')} %>`,
  'streamed.tea': `<% template streamed() ${ROWS('flushBuffer()')} %>`,
};

/** Each request has a connection of its own, so that none waits for another in the client. */
function timed(url, agent = false) {
  const start = performance.now();
  return new Promise((resolve) => {
    const end = (status) => resolve({ status, start, millis: performance.now() - start });
    http
      .get(url, { agent }, (response) => response.resume().on('end', () => end(response.statusCode)))
      .on('error', (error) => end(error.code));
  });
}

/** Sends requests at a steady rate, however long the answers take. */
async function steadily(url, perSecond, seconds = SECONDS) {
  const start = performance.now();
  const answers = [];
  for (let sent = 0; sent < perSecond * seconds; sent++) {
    await sleep(start + (sent * 1000) / perSecond - performance.now());
    answers.push(timed(url));
  }
  return Promise.all(answers);
}

const percentile = (answers, share) =>
  answers.map(({ millis }) => millis).sort((a, b) => a - b)[Math.ceil(answers.length * share) - 1];
const failures = (answers) => `${answers.filter(({ status }) => status !== 200).length} of ${answers.length}`;

async function megabytesOf(edge) {
  const metrics = await (await fetch(`${edge.opsUrl}/metrics`)).text();
  return Number(/^samovar_process_resident_memory_bytes (\S+)$/m.exec(metrics)[1]) / MB;
}

/** Each case gets a new edge, which has not yet learnt which pages are slow. */
async function withEdge(cluster, measure) {
  const edge = await cluster.startEdge();
  await cluster.converged();
  await steadily(edge.url, 200, 0.25);
  return measure(edge).finally(() => edge.stop());
}

/** Finds the number of passes that takes about 500 ms. */
async function honestSize(edge) {
  const passes = 20_000_000;
  await timed(`${edge.url}/report?n=${passes}`);
  return Math.round((passes * 500) / (await timed(`${edge.url}/report?n=${passes}`)).millis);
}

async function pages(cluster) {
  const honest = await withEdge(cluster, honestSize);
  const rows = [];
  for (const [name, page, perSecond] of [
    ['A loop', 'count', 3],
    ['A loop', 'count', 30],
    ["A loop after an application's function", 'titled', 30],
    ['A regular expression', 'pattern', 30],
  ]) {
    await withEdge(cluster, async ({ url }) => {
      const start = performance.now();
      const [bad, healthy, sound, slow] = await Promise.all([
        steadily(`${url}/${page}?n=${FOREVER}`, perSecond),
        steadily(url, 50),
        steadily(`${url}/${page}?n=3`, 5),
        sleep(2000).then(() => timed(`${url}/report?n=${honest}`)),
      ]);
      const later = (answers) => answers.filter((answer) => answer.start > start + 1000);
      const refused = later(bad).filter(({ status }) => status === 503);
      rows.push([
        `${name}, ${perSecond} a second`,
        rate(percentile(later(healthy), 0.95)),
        rate(percentile(healthy, 1)),
        failures(healthy),
        failures(sound),
        rate(percentile(refused, 0.5)),
        `${slow.status} in ${rate(slow.millis)} ms`,
      ]);
    });
  }
  const header = [
    '95% (ms)',
    'Worst (ms)',
    'Failed',
    'Its sound requests failed',
    '503 in (ms)',
    'A 500 ms page',
  ];
  printTable('Healthy pages while one never ends', [['The endless page', ...header], ...rows]);
}

async function memory(cluster) {
  const upload = Buffer.alloc(9.5 * MB);
  const form = `Content-Type: multipart/form-data; boundary=b\r\nContent-Length: ${upload.length + 1000}`;
  const rows = [];
  for (const [name, head, body] of [
    ['Unfinished uploads of 9.5 MB', `POST / HTTP/1.1\r\n${form}`, upload],
    ['Unread pages of 5 MB', 'GET /large HTTP/1.1', ''],
    ['Unread streamed pages of 5 MB', 'GET /streamed HTTP/1.1', ''],
  ]) {
    await withEdge(cluster, async (edge) => {
      const before = await megabytesOf(edge);
      const sockets = Array.from({ length: CLIENTS }, () => {
        const socket = connect(new URL(edge.url).port, '127.0.0.1').on('error', () => {});
        socket.write(`${head}\r\nHost: bench\r\n\r\n`);
        socket.write(body);
        return socket;
      });
      let [most, healthy] = [before, null];
      void steadily(edge.url, 50, SECONDS / 2).then((answers) => (healthy = answers));
      while (!healthy) most = Math.max(most, await sleep(100).then(() => megabytesOf(edge)));
      for (const socket of sockets) socket.destroy();
      rows.push([
        name,
        rate(before),
        rate(most - before),
        rate(percentile(healthy, 0.95)),
        failures(healthy),
      ]);
    });
  }
  const header = ['Resident before (MB)', 'Greatest growth (MB)', 'Healthy, 95% (ms)', 'Failed'];
  printTable('Visitors who hold memory', [[`${CLIENTS} clients`, ...header], ...rows]);
}

async function release(cluster) {
  await withEdge(cluster, async (edge) => {
    cluster.write({ 'public/film.bin': randomBytes(200 * MB) });
    const agent = new http.Agent({ keepAlive: true });
    let outcome;
    void cluster.run('publish').then((result) => (outcome = result));
    const answers = [];
    while (!outcome) answers.push(await sleep(2).then(() => timed(edge.url, agent)));
    agent.destroy();
    assert.equal(outcome.code, 0, outcome.stderr);
    await cluster.converged();
    printTable('Healthy pages during the publish of a 200 MB file', [
      ['99% (ms)', 'Worst (ms)', 'Failed', 'Resident afterwards (MB)'],
      [
        rate(percentile(answers, 0.99)),
        rate(percentile(answers, 1)),
        failures(answers),
        rate(await megabytesOf(edge)),
      ],
    ]);
  });
}

benchmark(async () => {
  const parts = { pages, memory, release };
  const cluster = await Cluster.prepare({ files: SITE });
  await cluster.startStaging({ set: { 'assets.maxSize': '256MB', 'cluster.deadline': '60s' } });
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts))
    await parts[name](cluster);
});
