// Runs a cluster on ./site, and keeps everything that it stores in ./samples/NAME.
// Usage: node test/formats/make-sample.js NAME, after `npm run build`.
// Add a sample when a format changes. Never remake one that a published version wrote: it is the promise.
const assert = require('node:assert/strict');
const { cpSync, existsSync, mkdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const load = require('jiti').createJiti(__filename);

const { cleanUp } = load('../../libs/testing/cleanup.ts');
const { Cluster } = load('../../libs/testing/cluster.ts');
const { folderWith } = load('../../libs/testing/folders.ts');
const { runSamovar } = load('../../libs/testing/processes.ts');
const { PREFIX, basketAt, keyFiles, pagesAt } = load('./sample.ts');

const PAGES = [
  '/shop?q=a%26%3Cb%3E&page=2',
  '/values?n=7',
  '/fault?n=0',
  '/parts/square?n=2',
  '/site.css',
  '/components?name=%3CAda%3E',
  '/export?note=%3D1%2C2',
  '/away?q=a%26b',
];

/** Hashes and strings, which is all that outlasts a process. */
async function dump(redis) {
  const hashes = {};
  for (const key of [
    ...(await redis.keys(`${PREFIX}:*artifacts`)),
    ...(await redis.keys(`${PREFIX}:session:*`)),
  ]) {
    hashes[key] = await redis.hgetall(key);
  }
  return { strings: { [`${PREFIX}:state`]: await redis.get(`${PREFIX}:state`) }, hashes };
}

/** Gives the latest message of each type. */
async function overhear(redis) {
  const messages = {};
  redis.on('pmessage', (_pattern, _channel, text) => (messages[/"type":"([\w-]+)"/.exec(text)[1]] = text));
  await redis.psubscribe(`${PREFIX}:*`);
  return messages;
}

async function makeSample(folder) {
  const [site, edgeData] = [folderWith(), folderWith()];
  cpSync(path.join(__dirname, 'site'), site, { recursive: true });
  const { privateKey, publicKey } = keyFiles();
  const cluster = await Cluster.prepare({ site, set: { 'cluster.deadline': '1m' } });
  const messages = await overhear(cluster.redis.client());
  await cluster.startStaging({ args: ['--key', privateKey] });
  const edge = await cluster.startEdge({
    args: ['--public-key', publicKey, '--data', edgeData, '--allow-applications'],
    set: { 'edge.name': 'edge' },
  });
  const [retired] = /\/site\.\w+\.css/.exec(await (await fetch(`${edge.url}/components`)).text());
  await cluster.publish({ 'public/site.css': 'p { color: red }' }, { message: 'Red', canary: 10 });
  await cluster.run('promote');

  const filled = await fetch(`${edge.url}/basket/fill`, { redirect: 'manual' });
  const [cookie] = filled.headers.get('set-cookie').split(';');
  const { release } = await cluster.status();
  const history = await cluster.call((client) => client.releases({ limit: 0 }));
  const served = {
    release,
    pages: await pagesAt(edge, PAGES),
    retired: await pagesAt(edge, [retired]),
    cookie,
    basket: await basketAt(edge, cookie),
    history,
  };
  await edge.stop();
  await cluster.staging.stop();

  mkdirSync(folder, { recursive: true });
  const built = await runSamovar([
    'build',
    site,
    '--key',
    privateKey,
    '--out',
    path.join(folder, 'site.release'),
  ]);
  assert.equal(built.code, 0, built.stderr);
  cpSync(path.join(site, 'WEB-INF'), path.join(folder, 'site/WEB-INF'), { recursive: true });
  cpSync(path.join(cluster.data, 'staging'), path.join(folder, 'data/staging'), { recursive: true });
  cpSync(path.join(edgeData, 'edge'), path.join(folder, 'data/edge'), { recursive: true });
  for (const [name, value] of Object.entries({
    served,
    messages,
    redis: await dump(cluster.redis.client()),
  })) {
    writeFileSync(path.join(folder, `${name}.json`), `${JSON.stringify(value, null, 2)}\n`);
  }
}

const [name] = process.argv.slice(2);
const folder = name && path.join(__dirname, 'samples', name);
if (folder && !existsSync(folder)) {
  makeSample(folder).finally(cleanUp);
} else {
  console.error(folder ? `${folder} exists already` : 'usage: node test/formats/make-sample.js NAME');
  process.exitCode = 2;
}
