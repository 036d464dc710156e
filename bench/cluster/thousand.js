// What 1,000 edges cost Redis and staging. Those two are real. The edges are the real protocol, each with
// connections of its own, but they all share this process and serve no pages.
const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { Follower, RedisLink } = require('@samovar/cluster');
const { readKeyring } = require('@samovar/release');
const { settingsWithoutSite } = require('@samovar/config');
const { median, printTable, rate } = require('../report');
const { Cluster, eventually, onCleanUp } = require('../support');
const { EditedSite, infoOf, metricOf } = require('./site');

const EDGES = 1000;
const TEMPLATES = 100;
const STARTED_AT_ONCE = 50;
const WATCH_SECONDS = 8;
const PUBLISHES = 5;

const ignore = () => {};
const log = { debug: ignore, info: ignore, warn: console.error, error: console.error };

async function startFollowers(cluster) {
  const settings = settingsWithoutSite({ set: { 'cluster.redis.url': cluster.redis.url }, env: {} });
  const keys = await readKeyring([cluster.publicKey]);
  const start = async (number) => {
    const link = await RedisLink.open(settings, 'edge', log);
    const follower = new Follower({
      link,
      keys,
      settings,
      log,
      name: `edge-${number}`,
      load: ({ id }) => id,
    });
    onCleanUp(() => follower.stop().then(() => link.close()));
    await follower.start();
    return follower;
  };
  const followers = [];
  while (followers.length < EDGES) {
    const numbers = Array.from({ length: STARTED_AT_ONCE }, (_, n) => followers.length + n);
    followers.push(...(await Promise.all(numbers.map(start))));
  }
  await eventually(() => assert(followers.every(({ serving }) => serving)));
  return followers;
}

/** Redis's commands, megabytes and processor time, and staging's processor time, for each second of `work`. */
async function loadDuring(cluster, redis, work) {
  const sum = async (...names) =>
    (await Promise.all(names.map((name) => infoOf(redis, name)))).reduce((a, b) => a + b);
  const read = async () => [
    await sum('total_commands_processed'),
    (await sum('total_net_input_bytes', 'total_net_output_bytes')) / 2 ** 20,
    (await sum('used_cpu_sys', 'used_cpu_user')) * 100,
    (await metricOf(cluster.staging, 'process_cpu_seconds_total')) * 100,
  ];
  const before = await read();
  const start = performance.now();
  await work();
  const seconds = (performance.now() - start) / 1000;
  const [commands, megabytes, ...percents] = (await read()).map(
    (after, at) => (after - before[at]) / seconds,
  );
  return [rate(commands), megabytes.toFixed(1), ...percents.map((percent) => `${Math.round(percent)}%`)];
}

/** Has every edge report requests for every template, each second. */
async function pretendTraffic(followers, templates) {
  for (let second = 0; second < WATCH_SECONDS; second++) {
    for (const { traffic, serving } of followers) {
      for (const template of templates) {
        traffic.countRequest({
          release: serving.live,
          template,
          status: 200,
          bytes: 20_000,
          millis: Math.random(),
        });
      }
    }
    await sleep(1000);
  }
}

async function measureThousand() {
  const site = new EditedSite(TEMPLATES);
  const cluster = await Cluster.prepare({ site: site.folder });
  await cluster.startStaging();
  const followers = await startFollowers(cluster);
  const redis = cluster.redis.client();

  const idle = await loadDuring(cluster, redis, () => sleep(WATCH_SECONDS * 1000));
  const templates = Array.from({ length: TEMPLATES }, (_, n) => `pages.g0.page${n}`);
  const busy = await loadDuring(cluster, redis, () => pretendTraffic(followers, templates));

  const times = [];
  for (let n = 0; n < PUBLISHES; n++) {
    site.edit();
    const start = performance.now();
    const { release } = await cluster.publish();
    times.push(performance.now() - start);
    assert(followers.every(({ serving }) => serving.live === release));
  }

  printTable(`${rate(EDGES)} edges in one process`, [
    [
      'each second',
      'Redis commands',
      'Redis traffic (MB)',
      "Redis's share of a core",
      "staging's share of a core",
    ],
    ['idle', ...idle],
    [`each serving ${TEMPLATES} different templates`, ...busy],
  ]);
  const memory = rate((await infoOf(redis, 'used_memory')) / 2 ** 20);
  console.log(`\nA publish reached them all in ${rate(median(times))} ms (median). Redis used ${memory} MB.`);
}

module.exports = { measureThousand };
