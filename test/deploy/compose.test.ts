import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import { findProgram } from '@samovar/testing/programs';
import { REPOSITORY, mountsOf, read, readComposeFile } from './compose-file';
import { INSTRUCTIONS, isInContext, lastInstruction } from './image';

const { services, volumes } = readComposeFile();
const namesWhere = (holds: (service) => unknown) =>
  Object.keys(services).filter((name) => holds(services[name]));

/** Neither needs an engine to check a file. */
function findCompose() {
  if (spawnSync('docker', ['compose', 'version']).status === 0)
    return { command: 'docker', args: ['compose'] };
  const { command, env } = findProgram('docker-compose');
  // Debian 12's is written in Python, and may have been unpacked away from where Python looks.
  return {
    command,
    args: [],
    env: { ...env, PYTHONPATH: path.join(command, '../../lib/python3/dist-packages') },
  };
}

const compose = findCompose();

function validate(text: string) {
  const file = path.join(folderWith({ 'compose.yml': text }), 'compose.yml');
  const args = [...compose.args, '--project-directory', REPOSITORY, '--file', file, 'config', '--quiet'];
  return new Running(compose.command, args, { env: compose.env }).exited;
}

test('Compose accepts the file, and would not accept a misspelt one', async () => {
  const text = read('docker-compose.yml');
  expect(await validate(text)).toMatchObject({ code: 0 });
  expect((await validate(text.replace('healthcheck:', 'helthcheck:'))).stderr).toContain('helthcheck');
});

test('only the visitors’ port is published beyond loopback', () => {
  const published = Object.keys(services).flatMap((name) =>
    (services[name].ports ?? []).map((port) => `${name} ${port}`),
  );
  expect(published.filter((port) => !port.includes(' 127.0.0.1:'))).toEqual(['balancer 8080:8080']);
  expect(namesWhere(({ networks }) => networks?.includes('front'))).toEqual([
    'edge',
    'balancer',
    'prometheus',
  ]);
});

test('every lasting service has a health check and restarts', () => {
  expect(namesWhere(({ healthcheck, restart }) => !healthcheck || restart !== 'unless-stopped')).toEqual([
    'secrets',
  ]);
});

test.each(['staging', 'edge', 'redis', 'grafana'])(
  'only %s can read its secrets, and cannot write them',
  (owner) => {
    const mounts = (service) => mountsOf(service).filter(({ source }) => source === `${owner}-secrets`);
    expect(namesWhere((service) => mounts(service).length > 0)).toEqual(['secrets', owner]);
    expect(mounts(services[owner])).toMatchObject([{ options: ['ro'] }]);
  },
);

test('every folder that is mounted exists, is read-only and is labelled for SELinux, and every volume is used', () => {
  const mounts = Object.values(services).flatMap(mountsOf);
  const folders = mounts.filter(({ source }) => source?.startsWith('./'));
  expect(
    folders.filter(
      ({ source, options }) => options.join() !== 'ro,z' || !existsSync(path.join(REPOSITORY, source!)),
    ),
  ).toEqual([]);
  expect(mounts.map(({ source }) => source)).toEqual(expect.arrayContaining(Object.keys(volumes)));
});

test('every service that mounts a folder is in the group of the clone', () => {
  const mounting = Object.values<{ group_add }>(readComposeFile({ SAMOVAR_GROUP: '1234' }).services).filter(
    (service) => mountsOf(service).some(({ source }) => source?.startsWith('./')),
  );
  expect(new Set(mounting.map(({ group_add }) => `${group_add}`))).toEqual(new Set(['0,1234']));
});

test('the image’s user is not root, and owns each volume that it writes', () => {
  expect(lastInstruction('USER').text).toBe('1000:1000');
  const owned = INSTRUCTIONS.find(({ text }) => text.startsWith('install -d -o 1000'))!.words;
  const written = namesWhere(({ build }) => build).flatMap((name) =>
    mountsOf(services[name]).filter(({ options }) => !options.includes('ro')),
  );
  expect(owned).toEqual(expect.arrayContaining(written.map(({ target }) => target)));
});

test.each([
  '.git/config',
  '.env',
  '.cache/programs/redis-server',
  '.nx/cache',
  '.samovar/cluster/hello/secrets/staging/SAMOVAR_TOKEN',
  'examples/hello/.samovar/record',
  'examples/hello/keys/private.pem',
  'node_modules/jest/package.json',
  'libs/host/node_modules/x/index.js',
  'libs/host/dist/index.js',
  'libs/console/generated/console.pack',
])('%s stays out of the image', (file) => {
  expect(isInContext(file)).toBe(false);
});
