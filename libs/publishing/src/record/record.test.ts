import { bundleOf } from '@samovar/compile-service';
import { createRelease, hashOf } from '@samovar/release';
import { folderWith } from '@samovar/testing/folders';
import { appendFileSync, existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { DiskJournal } from './disk-journal';
import { DiskReleaseStore } from './disk-release-store';
import { StagingRecord } from './record';
import { RecordFolder } from './record-folder';

async function claim(root: string, confirmLease = async () => {}) {
  const folder = new RecordFolder(root);
  await folder.claim(confirmLease);
  return folder;
}

describe('a journal', () => {
  const open = async (file: string) => DiskJournal.open<string>(await claim(path.dirname(file)), 'audit');

  async function journalOf(...entries: string[]) {
    const file = path.join(folderWith(), 'audit');
    const journal = await open(file);
    for (const entry of entries) await journal.append(entry);
    return file;
  }

  test('passes over a line that a crash tore, and goes on after the last whole one', async () => {
    const file = await journalOf('één', 'two\nlines');
    appendFileSync(file, '0123456789abcdef "thr');
    await (await open(file)).append('three');
    expect((await open(file)).entries).toEqual(['één', 'two\nlines', 'three']);
  });

  test('leaves alone what a staging of 0.1.0 has added', async () => {
    const file = await journalOf('one');
    const ours = await open(file);
    appendFileSync(file, `${hashOf('"theirs"').slice(0, 16)} "theirs"\n`);
    await expect(ours.append('ours')).rejects.toThrow('another process has added');
    expect((await open(file)).entries).toEqual(['one', 'theirs']);
  });

  test.each([
    ['"two"', '"too"', /audit:3.*damaged/],
    ['audit 1', 'audit 2', /has format 2/],
  ])('refuses a file in which %s has become %s', async (before, after, problem) => {
    const file = await journalOf('one', 'two');
    writeFileSync(file, readFileSync(file, 'utf8').replace(before, after));
    await expect(open(file)).rejects.toThrow(problem);
  });
});

function bundleWith(...texts: string[]) {
  const files = new Map(texts.map((text) => [text, { hash: hashOf(text) }]));
  const manifest = { escape: 'html' as const, templates: new Map(), assets: new Map(), files, requires: [] };
  const contents = new Map(texts.map((text) => [hashOf(text), Buffer.from(text)]));
  return bundleOf(createRelease(manifest, contents), new Map());
}

describe('a writer that is frozen', () => {
  afterEach(() => jest.restoreAllMocks());

  const contentsOf = (root: string) =>
    readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((name) => !name.startsWith('writer-') && statSync(path.join(root, name)).isFile())
      .map((name) => [name, hashOf(readFileSync(path.join(root, name)))]);

  async function openRecord(root: string, confirmLease?: () => Promise<void>) {
    const folder = await claim(root, confirmLease);
    return {
      journal: await DiskJournal.open<string>(folder, 'audit'),
      releases: await DiskReleaseStore.open(folder),
    };
  }

  /** Runs `meanwhile` before the nth call to the file system, be it by path or by handle. */
  async function freezeAt(nth: number, meanwhile: () => Promise<void>) {
    const handle = await fs.open(__filename);
    await handle.close();
    const calls = [
      [fs, ['mkdir', 'open', 'readdir', 'rename', 'rm', 'utimes', 'stat']],
      [Object.getPrototypeOf(handle), ['truncate', 'appendFile', 'writeFile', 'sync', 'datasync']],
    ];
    for (const [owner, names] of calls) {
      for (const name of names) {
        const real = owner[name];
        jest.spyOn(owner, name).mockImplementation(async function (...args) {
          if (--nth === 0) await meanwhile();
          return real.apply(this, args);
        });
      }
    }
  }

  test('before any call to the file system changes nothing once it has a successor, and loses nothing', async () => {
    for (let nth = 1; ; nth++) {
      const root = folderWith();
      let successor, contents;
      const acknowledged: string[] = [];
      await freezeAt(nth, async () => {
        successor = await openRecord(root);
        await successor.releases.put(bundleWith('a'));
        await successor.journal.append('successor');
        contents = contentsOf(root);
      });
      const work = async () => {
        const { journal, releases } = await openRecord(root, async () => {
          if (successor) throw new Error('the lease is taken over');
        });
        for (const name of ['a', 'b']) {
          await releases.put(bundleWith(name));
          await journal.append(name);
          acknowledged.push(name);
        }
        await releases.retain(new Set([bundleWith('b').release.id]));
        await journal.retain(() => false);
        await journal.append('last');
      };
      const failure = await work().catch((error) => error.message);
      jest.restoreAllMocks();
      if (!successor) return expect([failure, nth > 60]).toEqual([undefined, true]);

      expect([nth, failure]).toEqual([nth, expect.stringContaining('taken over')]);
      expect(contentsOf(root)).toEqual(contents);
      if (acknowledged.length === 1) expect(successor.journal.entries).toContain('a');
      for (const id of successor.releases.ids) await successor.releases.get(id, []);
    }
  }, 60_000);
});

describe('a record on a full disk', () => {
  afterEach(() => jest.restoreAllMocks());

  /** Nothing can be created until the mocks are restored. */
  async function openWhileFull(confirmLease?: () => Promise<void>) {
    const root = folderWith();
    const former = await StagingRecord.onDisk(await claim(root));
    await former.releases.put(bundleWith('a'));
    await former.audit.append('one');
    const full = Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    const { mkdir, open } = fs;
    jest
      .spyOn(fs, 'mkdir')
      .mockImplementation((name, how) => (existsSync(name) ? mkdir(name, how) : Promise.reject(full)));
    jest
      .spyOn(fs, 'open')
      .mockImplementation((name, flags) => (flags === 'wx' ? Promise.reject(full) : open(name, flags)));
    return { root, former, record: await StagingRecord.onDisk(await claim(root, confirmLease)) };
  }
  const auditIn = async (root: string) => (await StagingRecord.onDisk(await claim(root))).audit.entries;

  test('opens, shuts out the former writer, and takes changes once there is room', async () => {
    const { root, former, record } = await openWhileFull();
    expect([record.audit.entries, record.releases.ids]).toEqual([['one'], [bundleWith('a').release.id]]);
    await expect(record.audit.append('lost')).rejects.toThrow('no space left');
    jest.restoreAllMocks();
    await expect(former.audit.append('stale')).rejects.toThrow('taken over');
    await record.audit.append('two');
    expect(await auditIn(root)).toEqual(['one', 'two']);
  });

  test('changes nothing if there has been a successor by then', async () => {
    let isSucceeded = false;
    const { root, record } = await openWhileFull(async () => {
      if (isSucceeded) throw new Error('the lease is taken over');
    });
    jest.restoreAllMocks();
    const successor = await StagingRecord.onDisk(await claim(root));
    isSucceeded = true;
    await expect(record.audit.append('stale')).rejects.toThrow('taken over');
    await successor.audit.append('two');
    expect(await auditIn(root)).toEqual(['one', 'two']);
  });
});

test('pruning the release store keeps what the remaining releases share with those that go', async () => {
  const folder = await claim(folderWith());
  const releases = await DiskReleaseStore.open(folder);
  const bundles = ['ab', 'bc', 'cd', 'ab', 'da', 'ef', 'bc'].map((names) => bundleWith(...names));

  for (const bundle of bundles) {
    await releases.put(bundle);
    await releases.retain(new Set(releases.ids.slice(-2)));
    for (const reader of [releases, await DiskReleaseStore.open(folder)]) {
      for (const id of reader.ids) {
        const { snapshot } = bundles.find(({ release }) => release.id === id)!;
        expect([...(await reader.get(id, [])).snapshot.files.keys()].sort()).toEqual(
          [...snapshot.files.keys()].sort(),
        );
      }
    }
  }
  expect(releases.ids).toEqual(bundles.slice(-2).map(({ release }) => release.id));
});
