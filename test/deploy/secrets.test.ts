import { readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { provideSecrets } from '../../deploy/secrets';
import { folderWith } from '@samovar/testing/folders';

const contentsOf = (folder: string): Record<string, string> =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.includes('/'))
      .map((name) => [name, readFileSync(path.join(folder, name), 'utf8')]),
  );

async function provided(folder = folderWith()) {
  await provideSecrets(folder);
  return { folder, files: contentsOf(folder) };
}

test('each cluster gets secrets of its own, and edges get neither the private key nor the token', async () => {
  const [{ folder, files }, other] = [await provided(), await provided()];
  expect(Object.keys(files).filter((name) => files[name] === other.files[name])).toEqual([]);
  expect(readdirSync(path.join(folder, 'edge'))).toEqual(['SAMOVAR_REDIS_PASSWORD', 'public.pem']);
  expect(files['edge/public.pem']).toMatch(/^-----BEGIN PUBLIC KEY/);
  for (const name of readdirSync(path.join(folder, 'staging'))) {
    expect(statSync(path.join(folder, 'staging', name)).mode & 0o777).toBe(0o600);
  }
});

test('a later start keeps them, and restores lost copies', async () => {
  const { folder, files } = await provided();
  for (const copy of ['edge', 'redis']) rmSync(path.join(folder, copy), { recursive: true });
  expect((await provided(folder)).files).toEqual(files);
});

test('one that is removed is replaced, for all who need it', async () => {
  const { folder, files: before } = await provided();
  rmSync(path.join(folder, 'staging/SAMOVAR_REDIS_PASSWORD'));
  const { files } = await provided(folder);
  expect(
    Object.keys(files)
      .filter((name) => files[name] !== before[name])
      .sort(),
  ).toEqual(['edge/SAMOVAR_REDIS_PASSWORD', 'redis/password.conf', 'staging/SAMOVAR_REDIS_PASSWORD']);
});

test('an empty password is refused, rather than leaving Redis open', async () => {
  const { folder } = await provided();
  writeFileSync(path.join(folder, 'staging/SAMOVAR_REDIS_PASSWORD'), '\n');
  await expect(provideSecrets(folder)).rejects.toThrow('SAMOVAR_REDIS_PASSWORD is empty');
});
