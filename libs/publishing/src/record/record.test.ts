import { bundleOf } from '@samovar/compile-service';
import { createRelease, hashOf } from '@samovar/release';
import { folderWith } from '@samovar/testing/folders';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DiskJournal } from './disk-journal';
import { DiskReleaseStore } from './disk-release-store';

describe('a journal', () => {
  const open = (file: string) => DiskJournal.open<string>(file, 'audit');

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

  test('leaves alone what another process has added', async () => {
    const file = await journalOf('one');
    const [ours, theirs] = [await open(file), await open(file)];
    await theirs.append('theirs');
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

test('pruning the release store keeps what the remaining releases share with those that go', async () => {
  const bundleWith = (...texts: string[]) => {
    const files = new Map(texts.map((text) => [text, { hash: hashOf(text) }]));
    const manifest = {
      escape: 'html' as const,
      templates: new Map(),
      assets: new Map(),
      files,
      requires: [],
    };
    const contents = new Map(texts.map((text) => [hashOf(text), Buffer.from(text)]));
    return bundleOf(createRelease(manifest, contents), new Map());
  };
  const folder = folderWith();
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
