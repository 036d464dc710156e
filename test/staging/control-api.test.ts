import { Client, Metadata, credentials, status } from '@grpc/grpc-js';
import { type ServiceDefinition, loadSync } from '@grpc/proto-loader';
import { protoPath as healthProto } from 'grpc-health-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { selfSignedCertificate } from '@samovar/testing/certificates';
import { onCleanUp } from '@samovar/testing/cleanup';
import { Cluster, type Node, TOKEN } from '@samovar/testing/cluster';
import { freePort } from '@samovar/testing/ports';
import { runSamovar } from '@samovar/testing/processes';
import { printing } from './helpers';

const { certificate, key } = selfSignedCertificate();
const VIEWER = 'the-token-of-a-viewer-0123456789';
const PUBLISHER = 'the-token-of-a-publisher-0123456789';

// As any other client would load them: from the files alone.
const definitions = loadSync([
  path.resolve(__dirname, '../../libs/control/proto/samovar/v1/control.proto'),
  path.join(
    path.dirname(require.resolve('@grpc/reflection')),
    '../proto/grpc/reflection/v1/reflection.proto',
  ),
  healthProto,
]);
const methodOf = (service: string, name: string) => (definitions[service] as ServiceDefinition)[name]!;

let cluster: Cluster;
let staging: Node;
let client: Client;

/** Sends one request, and gives the last answer or the failure's status. */
function call(service: string, name: string, request: object, token?: string) {
  const { path, requestSerialize, responseDeserialize } = methodOf(service, name);
  const metadata = Metadata.fromHttp2Headers(token ? { authorization: `Bearer ${token}` } : {});
  return new Promise<object | undefined>((resolve) => {
    let last: object | undefined;
    client
      .makeServerStreamRequest(path, requestSerialize, responseDeserialize, request, metadata)
      .on('data', (answer) => (last = answer))
      .on('error', ({ code }: { code: status } & Error) => resolve({ failed: status[code] }))
      .on('end', () => resolve(last));
  });
}

const control = (name: string, token?: string, request = {}) =>
  call('samovar.v1.Control', name, request, token);
const run = (token: string, ...args: string[]) => runSamovar(args, { env: { SAMOVAR_TOKEN: token } });

beforeAll(async () => {
  cluster = await Cluster.prepare({ files: { 'index.tea': printing('index', '<% broken(') } });
  staging = await cluster.startStaging({
    args: ['--tls-cert', certificate, '--tls-key', key],
    set: {
      'admin.operators.vera.token': VIEWER,
      'admin.operators.paul.token': PUBLISHER,
      'admin.operators.paul.role': 'publisher',
      'admin.login.attempts': 100,
    },
  });
  client = new Client(`localhost:${cluster.grpcPort}`, credentials.createSsl(readFileSync(certificate)), {
    'grpc.enable_http_proxy': 0,
  });
  onCleanUp(() => client.close());
});

test('a site that does not compile leaves staging running, with no release', async () => {
  expect(staging.output).toMatch(/index\.tea:1:\d+/);
  expect(await control('GetStatus', TOKEN)).toEqual({
    cluster: 'Unnamed_Cluster',
    connected: true,
    hasGuards: true,
    problems: ['nothing has been published', 'no edge is running'],
    redisMemory: { usedBytes: expect.any(Number) },
  });
  expect(await control('Rollback', TOKEN)).toEqual({ failed: 'FAILED_PRECONDITION' });
  cluster.write({ 'index.tea': printing('index', 'mended') });
});

test.each(Object.keys(definitions['samovar.v1.Control']!))('%s needs a known token', async (name) => {
  expect(await control(name)).toEqual({ failed: 'UNAUTHENTICATED' });
  expect(await control(name, `${TOKEN}x`)).toEqual({ failed: 'UNAUTHENTICATED' });
});

test.each(['Compile', 'Publish', 'Promote', 'Rollback'])(
  'a viewer is denied %s, and audited',
  async (name) => {
    expect(await control(name, VIEWER)).toEqual({ failed: 'PERMISSION_DENIED' });
    await staging.waitFor(new RegExp(`${name.toLowerCase()} by vera: denied`));
  },
);

test("a change is recorded under its operator's name, which a viewer can read", async () => {
  expect(await control('Publish', PUBLISHER)).toMatchObject({ outcome: { result: 'done' } });
  expect(await control('ListReleases', VIEWER)).toMatchObject({ releases: [{ operator: 'paul' }] });
  expect(await control('GetStatus', VIEWER)).toHaveProperty('release');
  for (const token of [TOKEN, VIEWER, PUBLISHER]) expect(staging.output).not.toContain(token);
});

test.each([
  [{ canary: 0 }, 'INVALID_ARGUMENT'],
  [{ paths: [' '] }, 'INVALID_ARGUMENT'],
  [{ paths: ['index'], release: 'abc' }, 'INVALID_ARGUMENT'],
  [{ release: 'no such' }, 'NOT_FOUND'],
])('publishing %j fails with %s', async (request, failed) => {
  expect(await control('Publish', TOKEN, request)).toEqual({ failed });
});

test('health and reflection need no token', async () => {
  const health = await call('grpc.health.v1.Health', 'Check', { service: 'samovar.v1.Control' });
  expect(health).toEqual({ status: 1 });

  const reflect = (request: object) =>
    call('grpc.reflection.v1.ServerReflection', 'ServerReflectionInfo', request);
  expect(JSON.stringify(await reflect({ listServices: '*' }))).toContain('samovar.v1.Control');
  expect(await reflect({ fileContainingSymbol: 'samovar.v1.Control' })).toHaveProperty(
    'fileDescriptorResponse',
  );
});

test('the commands speak TLS, and explain each failure in one line', async () => {
  const secure = ['status', '--staging', cluster.address, '--tls-ca', certificate];
  const [trusting, wrongToken, plain, untrusting, away] = await Promise.all([
    run(VIEWER, ...secure),
    run('wrong', ...secure),
    run(VIEWER, 'status', '--staging', cluster.address),
    run(VIEWER, 'status', '--staging', `https://localhost:${cluster.grpcPort}`),
    run(VIEWER, 'status', '--staging', `127.0.0.1:${await freePort()}`),
  ]);
  const failure = (pattern: RegExp) => ({ code: 1, stdout: '', stderr: expect.stringMatching(pattern) });
  expect(trusting).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringContaining('No edge is running'),
  });
  expect(wrongToken).toEqual(failure(/^error: the token is wrong.*SAMOVAR_TOKEN.*\n$/));
  expect(plain).toEqual(failure(/^error: cannot reach staging.*TLS.*\n$/));
  expect(untrusting).toEqual(failure(/^error: cannot reach staging.*certificate.*\n$/));
  expect(away).toEqual(failure(/^error: cannot reach staging.*nothing listens there.*\n$/));
});

test('staging explains why it cannot start', async () => {
  const start = (...args: string[]) =>
    run(TOKEN, 'staging', cluster.site, '--port', '0', '--set', 'cluster.name=other', ...args);
  const signing = ['--key', cluster.privateKey];
  const [taken, away, keyless] = await Promise.all([
    start(...signing, '--redis', cluster.redis.url, '--grpc-port', `${cluster.grpcPort}`),
    start(...signing, '--redis', `redis://127.0.0.1:${await freePort()}`, '--set', 'cluster.timeout=500ms'),
    start('--redis', cluster.redis.url),
  ]);
  expect(taken).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: port .* in use.*--grpc-port.*\n$/),
  });
  expect(away).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: cannot connect to Redis.*\n$/),
  });
  expect(keyless).toMatchObject({ code: 2, stderr: expect.stringContaining('--key') });
});
