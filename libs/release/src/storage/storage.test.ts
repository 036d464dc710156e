import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { hashOf } from '../artifacts';
import { SigningKey, generateKeyPair } from '../signing/keys';
import { artifactsOf, releaseOf } from '@samovar/testing/releases';
import { ArtifactStore } from './artifact-store';
import { writeDurably } from './durable';
import { encodePack, piecesOfPack } from './pack';
import { readPackFile } from './pack-file';
import { decodeReleaseFile, encodeReleaseFile } from './release-file';

const release = releaseOf(Object.entries({ index: 'first code', empty: '' }));
const newKey = () => SigningKey.fromPem(generateKeyPair().privatePem);
const replaceIn = (bytes: Buffer, from: string, to: string) =>
  Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');

let folder: string;
beforeEach(() => (folder = mkdtempSync(path.join(os.tmpdir(), 'samovar-release-'))));
afterEach(() => rmSync(folder, { recursive: true }));

describe('a release file', () => {
  const file = encodeReleaseFile(release);

  test('gives back the release, which gives the same file', async () => {
    const decoded = await decodeReleaseFile(file);
    expect(decoded.manifest).toEqual(release.manifest);
    expect(encodeReleaseFile(decoded).equals(file)).toBe(true);
  });

  test('must be signed by one of the keys, if there are any', async () => {
    const key = newKey();
    await expect(decodeReleaseFile(encodeReleaseFile(release, key), key.keyring)).resolves.toHaveProperty(
      'id',
      release.id,
    );
    await expect(decodeReleaseFile(encodeReleaseFile(release, newKey()), key.keyring)).rejects.toThrow(
      'not accepted',
    );
    await expect(decodeReleaseFile(file, key.keyring)).rejects.toThrow('has no signature');
  });

  test.each([
    ['something else', Buffer.from('<html>'), 'it is not a Samovar release'],
    ['of a later format', replaceIn(file, 'release 1', 'release 2'), 'it is in format 2'],
    ['cut in its index', file.subarray(0, 60), 'its index is damaged'],
    ['cut at its end', file.subarray(0, -1), 'it is cut short'],
    ['altered', replaceIn(file, 'first code', 'other code'), 'does not match its hash'],
  ])('is refused if it is %s', (_, bytes, message) =>
    expect(decodeReleaseFile(bytes)).rejects.toThrow(message),
  );
});

describe('the store', () => {
  const packs = () => readdirSync(folder).map((name) => path.join(folder, name));
  const found = async (store: ArtifactStore, ...texts: string[]) =>
    [...(await store.get(texts.map(hashOf))).values()].map((bytes) => Buffer.from(bytes).toString()).sort();

  test('keeps a release across a restart, writing each artifact once', async () => {
    const store = await ArtifactStore.open(folder);
    await Promise.all([store.put(release.artifacts), store.put(artifactsOf('first code'))]);
    writeFileSync(path.join(folder, 'half.pack.0a1b.tmp'), 'left by a crash');

    const reopened = await ArtifactStore.open(folder);
    expect((await reopened.getRelease(release.hash)).manifest).toEqual(release.manifest);
    expect(packs()).toHaveLength(1);
  });

  test('gives back the space of what is no longer wanted', async () => {
    const store = await ArtifactStore.open(folder);
    await store.put(artifactsOf('kept', 'x'.repeat(5000)));
    await store.put(artifactsOf('dropped'));
    await store.retain(new Set([hashOf('kept')]));

    expect(await found(await ArtifactStore.open(folder), 'kept', 'dropped')).toEqual(['kept']);
    expect(packs().map((pack) => readFileSync(pack).length < 200)).toEqual([true]);
  });

  test.each(['a', 'b', 'c', 'd', 'e', 'f'])(
    'loses nothing after a crash between rewriting a pack and deleting it (%s)',
    async (text) => {
      const store = await ArtifactStore.open(folder);
      await store.put(artifactsOf(text, 'x'.repeat(100)));
      const [old] = packs();
      const bytes = readFileSync(old);
      await store.retain(new Set([hashOf(text)]));
      writeFileSync(old, bytes);

      await (await ArtifactStore.open(folder)).retain(new Set([hashOf(text)]));
      expect(await found(await ArtifactStore.open(folder), text)).toEqual([text]);
    },
  );

  test('stores again what was forgotten and is then wanted', async () => {
    const store = await ArtifactStore.open(folder);
    await store.put(artifactsOf('a long one that keeps the pack', 'back'));
    await store.retain(new Set([hashOf('a long one that keeps the pack')]));
    await store.put(artifactsOf('back'));
    await store.retain(new Set([hashOf('back')]));
    expect(await found(await ArtifactStore.open(folder), 'back')).toEqual(['back']);
  });

  test('never gives damaged content, and is mended by storing it again', async () => {
    await (await ArtifactStore.open(folder)).put(artifactsOf('sound', 'victim'));
    writeFileSync(packs()[0], replaceIn(readFileSync(packs()[0]), 'victim', 'VICTIM'));

    const store = await ArtifactStore.open(folder);
    expect(await found(store, 'sound', 'victim')).toEqual(['sound']);
    await store.put(artifactsOf('victim'));
    expect(await found(await ArtifactStore.open(folder), 'sound', 'victim')).toEqual(['sound', 'victim']);
  });

  test('goes on past an unreadable pack, but not past one of a later format', async () => {
    writeFileSync(path.join(folder, 'a.pack'), 'rubbish');
    expect([...(await ArtifactStore.open(folder)).unreadable.keys()]).toEqual(packs());
    writeFileSync(path.join(folder, 'b.pack'), 'samovar artifacts 2\n');
    await expect(ArtifactStore.open(folder)).rejects.toThrow('b.pack: it is in format 2');
  });
});

test('a write that fails leaves nothing behind', async () => {
  mkdirSync(path.join(folder, 'taken'));
  await expect(writeDurably(path.join(folder, 'taken'), 'text')).rejects.toMatchObject({ syscall: 'rename' });
  expect(readdirSync(folder)).toEqual(['taken']);
});

test('a pack that is written and read in pieces is the same pack, however long its index', async () => {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'samovar-'));
  const file = path.join(folder, 'pack');
  const texts = Array.from({ length: 5000 }, (_, number) => (number === 0 ? '' : `${number}\n`));
  const artifacts = new Map(texts.map((text) => [hashOf(text), Buffer.from(text)]));
  try {
    await writeDurably(file, piecesOfPack('cache', 'header', artifacts));
    const whole = readFileSync(file);
    expect(whole.equals(encodePack('cache', 'header', artifacts))).toBe(true);
    const pack = await readPackFile('cache', file);
    expect(whole.equals(encodePack('cache', pack.header, pack.artifacts))).toBe(true);

    for (const length of [0, 20, whole.length - 1]) {
      writeFileSync(file, whole.subarray(0, length));
      await expect(readPackFile('cache', file)).rejects.toThrow(/not a Samovar cache|damaged|cut short/);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
});
