// `npm run cluster`: Redis, staging and two edges on this machine, with no Docker.
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { mkdirSync, realpathSync, statSync } = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { Command } = require('commander');
const { createJiti } = require('jiti');
const { provideSecrets } = require('../secrets');
const { Service } = require('./service');

const ROOT = path.join(__dirname, '../..');
const SAMOVAR = path.join(ROOT, 'deploy/bin/samovar');
/** npm runs a script in the repository's root, whichever folder it was called in. */
const CALLED_IN = process.env.INIT_CWD ?? process.cwd();
const HOST = '127.0.0.1';
const FIRST_RELEASE_MILLIS = 5000;
const USUAL_PORTS = {
  edge1: 8080,
  edge2: 8082,
  staging: 8081,
  grpc: 50051,
  stagingOps: 9464,
  edge1Ops: 9465,
  edge2Ops: 9466,
  redis: 16379,
};

function readArguments() {
  const command = new Command('npm run cluster --')
    .description('Start Redis, staging and two edges on this machine. Ctrl-C stops them.')
    .argument('[site]', "the site's folder (default: examples/hello)")
    .option('--data <dir>', 'the folder for keys and state (default: one for each site, in .samovar/cluster)')
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse();
  const named = command.args[0]
    ? path.resolve(CALLED_IN, command.args[0])
    : path.join(ROOT, 'examples/hello');
  if (!statSync(named, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`no such site: ${named}`);
  const site = realpathSync(named);
  const ownFolder = `${path.basename(site)}-${createHash('sha256').update(site).digest('hex').slice(0, 6)}`;
  return {
    site,
    data: path.resolve(CALLED_IN, command.opts().data ?? path.join(ROOT, '.samovar/cluster', ownFolder)),
  };
}

/** Each usual port if it is free, or else any. All are held until the last is chosen, so that they differ. */
async function choosePorts() {
  const hold = async (port) => {
    const server = net.createServer().listen(port, HOST);
    await once(server, 'listening');
    return server;
  };
  const held = await Promise.all(Object.values(USUAL_PORTS).map((port) => hold(port).catch(() => hold(0))));
  const ports = Object.fromEntries(
    Object.keys(USUAL_PORTS).map((name, at) => [name, held[at].address().port]),
  );
  await Promise.all(held.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Redis keeps nothing on disk: staging fills it again from its own record. */
function startRedis({ data, secrets, ports }) {
  const { findRedisServer } = createJiti(__filename)('../../libs/testing/programs.ts');
  const { command, env } = findRedisServer();
  const options = ['--bind', HOST, '--port', ports.redis, '--dir', data, '--save', ''];
  return new Service('redis', [command, path.join(secrets, 'redis/password.conf'), ...options], {
    env,
    readyLine: /Ready to accept connections/,
    routineLines: /^(?!.*(fail(ed|ure)\b|fatal|error|could not|can't))/i,
  });
}

function startNode({ site, data, secrets, ports }, command, name, flags) {
  const common = [
    ...['--redis', `redis://${HOST}:${ports.redis}`, '--data', path.join(data, name)],
    ...['--host', HOST, '--port', ports[name], '--ops-port', ports[`${name}Ops`]],
    ...['--set', 'log.format=text'],
  ];
  // The caller may have exported the secrets of another cluster, which would win over the files.
  const env = {
    SAMOVAR_SECRETS: path.join(secrets, command),
    // An edge has no site, and finds the packages of release.external here.
    NODE_PATH: path.join(site, 'node_modules'),
    SAMOVAR_TOKEN: undefined,
    SAMOVAR_REDIS_PASSWORD: undefined,
  };
  return new Service(name, [SAMOVAR, command, ...flags, ...common], {
    env,
    readyLine: / ready at http/,
    // The directions give these addresses.
    routineLines: /^(\w+ ready at|Control API:|Console:|Ops:) /,
  });
}

/** It gives up quietly: a site that does not compile has no release until it is mended and published. */
async function untilServing(opsPort) {
  const deadline = Date.now() + FIRST_RELEASE_MILLIS;
  while (Date.now() < deadline && !(await fetch(`http://${HOST}:${opsPort}/readyz`)).ok) await sleep(50);
}

/** Starts each server once those that it needs are ready, and hands it to `adopt`. */
async function start(cluster, adopt) {
  const { site, secrets, ports } = cluster;
  await adopt(startRedis(cluster)).ready;

  const stagingFlags = [
    ...[site, '--set', 'release.applications=true'],
    ...['--key', path.join(secrets, 'staging/private.pem'), '--grpc-port', ports.grpc],
  ];
  await adopt(startNode(cluster, 'staging', 'staging', stagingFlags)).ready;

  const edgeFlags = ['--allow-applications', '--public-key', path.join(secrets, 'edge/public.pem')];
  const startEdge = async (name) => {
    await adopt(startNode(cluster, 'edge', name, edgeFlags)).ready;
    await untilServing(ports[`${name}Ops`]);
  };
  await Promise.all(['edge1', 'edge2'].map(startEdge));
}

/** A path as it can be pasted into the caller's shell. */
function shown(file) {
  const relative = path.relative(CALLED_IN, file) || '.';
  const text = relative.startsWith('..') ? file : relative;
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function directions({ site, secrets, ports }) {
  const url = (port) => `http://${HOST}:${port}`;
  const token = shown(path.join(secrets, 'staging/SAMOVAR_TOKEN'));
  const samovar = `node ${shown(path.join(ROOT, 'bin/samovar.js'))}`;
  return `
The cluster is up. Ctrl-C stops it.

  Edge 1    ${url(ports.edge1)}
  Edge 2    ${url(ports.edge2)}
  Console   ${url(ports.staging)}/system/console   (the password is in ${token})
  Metrics   ${[ports.edge1Ops, ports.edge2Ops, ports.stagingOps].map((port) => `${url(port)}/metrics`).join('  ')}

Edit ${shown(site)}, then publish from the console or from another terminal:

  export SAMOVAR_STAGING=${HOST}:${ports.grpc} SAMOVAR_TOKEN=$(cat ${token})
  ${samovar} publish
  ${samovar} status
`;
}

async function main() {
  const { site, data } = readArguments();
  const services = [];
  let end;
  /** Null for a signal, or else what went wrong. */
  const ended = new Promise((resolve) => (end = resolve));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => end(null));

  mkdirSync(data, { recursive: true, mode: 0o700 });
  const cluster = { site, data, secrets: path.join(data, 'secrets'), ports: await choosePorts() };
  await provideSecrets(cluster.secrets);
  const adopt = (service) => {
    services.push(service);
    service.exited.then(() => end(new Error(`${service.name} has stopped, so the rest were stopped too`)));
    return service;
  };
  start(cluster, adopt).then(() => console.log(directions(cluster)), end);

  const failure = await ended;
  while (services.length > 0) await services.pop().stop();
  if (failure) throw failure;
}

main().then(
  () => process.exit(0),
  (error) => {
    console.error(`error: ${error.message}`);
    process.exit(1);
  },
);
