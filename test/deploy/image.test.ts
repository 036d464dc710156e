import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { read } from './compose-file';
import { buildImage } from './image';
import { LocalCompose } from './local-compose';
import { START_MILLIS, describeOnLinux } from './local-network';

describeOnLinux('the Dockerfile’s steps, run in a clean folder', () => {
  let installation: string;
  const packageOf = (name: string) => path.join(installation, 'node_modules', name, 'package.json');

  beforeAll(async () => {
    installation = path.join(await buildImage(), 'opt/samovar');
  }, 900_000);

  test('install the locked version of each dependency, and no tools or sources', () => {
    const { dependencies, devDependencies } = JSON.parse(read('package.json'));
    const { packages } = JSON.parse(read('package-lock.json'));
    for (const name of Object.keys(dependencies).filter((name) => !name.startsWith('@samovar/'))) {
      const { version } = JSON.parse(readFileSync(packageOf(name), 'utf8'));
      expect(`${name}@${version}`).toBe(`${name}@${packages[`node_modules/${name}`].version}`);
    }
    const tools = Object.keys(devDependencies).filter((name) => packages[`node_modules/${name}`].dev);
    expect(tools.filter((name) => existsSync(packageOf(name)))).toEqual([]);
    expect(readdirSync(path.dirname(packageOf('@samovar/host')))).not.toContain('src');
  });

  test('leave every file open to any user, though the clone’s are not', () => {
    const closed = ['(', '!', '-perm', '-o=r', '-o', '-perm', '-u=x', '!', '-perm', '-o=x', ')'];
    expect(execFileSync('find', [installation, ...closed], { encoding: 'utf8' })).toBe('');
  });

  test(
    'give an image on which the cluster serves the example site and the console',
    async () => {
      const compose = await LocalCompose.open(installation, { SAMOVAR_EDGES: '1' });
      await compose.up('staging', 'edge');
      expect(await (await fetch(`${compose.url('edge', 8080)}/brew?id=sencha`)).text()).toContain(
        'Steep for two minutes',
      );
      expect((await compose.exec('staging', 'samovar', 'status')).stdout).toContain('healthy');

      const token = (await compose.exec('staging', 'cat', '/secrets/staging/SAMOVAR_TOKEN')).stdout.trim();
      const page = await fetch(`${compose.url('staging', 8081)}/system/console?page=templates`, {
        headers: { authorization: `Bearer ${token}` },
      });
      expect(await page.text()).toContain('brew');
    },
    START_MILLIS + 60_000,
  );
});
