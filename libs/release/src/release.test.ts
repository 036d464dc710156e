import fc from 'fast-check';
import { type Artifacts, hashOf, sizeOf } from './artifacts';
import { diffManifests } from './manifest/diff';
import { contentOf, createRelease, loadRelease } from './release';
import { SIGNATURE, artifactsOf, releaseOf } from '@samovar/testing/releases';

const names = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('__proto__', 'constructor', '1', '', '\ud800'),
);
const sites = fc.uniqueArray(fc.tuple(names, fc.string()), {
  selector: ([name]) => name,
  maxLength: 250,
  size: 'max',
});
const site = (size: number) => Array.from({ length: size }, (_, n) => [`page${n}`, `code ${n}`] as const);

test('a release has the same id in any order, and comes back as it was whatever its names', () =>
  fc.assert(
    fc.asyncProperty(sites, async (templates) => {
      const release = releaseOf(templates, { requires: ['b', 'a', 'b'] });
      expect(releaseOf(templates.toReversed(), { requires: ['a', 'b'] }).hash).toBe(release.hash);

      const loaded = await loadRelease(release.hash, () => release.artifacts);
      const code = [...loaded.manifest.templates].map(
        ([name, entry]) => [name, contentOf(loaded, entry).toString()] as const,
      );
      expect(new Map(code)).toEqual(new Map(templates));
      expect([...loaded.artifacts.keys()].sort()).toEqual([...release.artifacts.keys()].sort());
    }),
    { seed: 6, numRuns: 25 },
  ));

test('the stored form is pinned, since old releases must keep their ids', () => {
  const release = releaseOf([['index', 'code']], { requires: ['type a.B'] });
  const page = `[["index",{"hash":"${hashOf('code')}","private":false,"signature":{"async":false,"block":false,"parameters":[],"returns":{"kind":"void"}}}]]`;
  const root = `{"assets":[],"escape":"html","files":[],"format":1,"requires":"${hashOf('["type a.B"]')}","templates":["${hashOf(page)}"]}`;
  expect(release).toMatchObject({ hash: hashOf(root), id: hashOf(root).slice(0, 12) });
});

test('everything in a manifest counts towards its id', () => {
  const entry = { hash: hashOf('x'), signature: SIGNATURE, private: false };
  const variants = [
    {},
    { escape: 'none' as const },
    { requires: ['A.f(): void'] },
    { templates: new Map([['b', entry]]) },
    { templates: new Map([['a', { ...entry, private: true }]]) },
    { templates: new Map([['a', { ...entry, signature: { ...SIGNATURE, async: true } }]]) },
    { assets: new Map([['/a', { hash: entry.hash, contentType: 'text/css' }]]) },
    { assets: new Map([['/a', { hash: entry.hash, contentType: 'text/html' }]]) },
    { files: new Map([['a', { hash: entry.hash }]]) },
  ];
  expect(new Set(variants.map((rest) => releaseOf([['a', 'x']], rest).id)).size).toBe(variants.length);
});

test('content that is not given is an error that names its owner', () => {
  expect(() => createRelease(releaseOf([['a.b', 'x']]).manifest, new Map())).toThrow('content of a.b');
});

test('one edit in 5,000 templates costs three small artifacts', async () => {
  const before = releaseOf(site(5000));
  const after = releaseOf([...site(5000), ['page7', 'edited']]);
  const fetched = new Map<string, Uint8Array>();
  const source = (hashes: readonly string[]) => {
    for (const hash of hashes) fetched.set(hash, after.artifacts.get(hash)!);
    return fetched;
  };

  const loaded = await loadRelease(after.hash, source, [before]);
  expect(loaded.manifest.templates.size).toBe(5000);
  expect(fetched.size).toBe(3);
  expect(sizeOf(fetched)).toBeLessThan(25_000);
});

describe('loading refuses', () => {
  const release = releaseOf(site(3));
  const load = (artifacts: Artifacts, hash = release.hash) => loadRelease(hash, () => artifacts);

  test.each([...release.artifacts.keys()])('a release without %s, or with it altered', async (hash) => {
    const artifacts = new Map(release.artifacts).set(hash, Buffer.from('[]]'));
    await expect(load(artifacts)).rejects.toMatchObject({ flaw: 'hash', damaged: [hash] });
    artifacts.delete(hash);
    await expect(load(artifacts)).rejects.toThrow('is missing');
  });

  test.each([
    ['{"format":2}', 'the release is in format 2, and this Samovar reads format 1'],
    ['{"format":1,"escape":"html"}', 'malformed'],
    ['not JSON', 'malformed'],
  ])('the root %s', (root, message) =>
    expect(load(artifactsOf(root), hashOf(root))).rejects.toThrow(message),
  );
});

test('differences name what was added, changed and removed', () => {
  const before = releaseOf(Object.entries({ same: '1', edited: '2', gone: '3', hidden: '4' })).manifest;
  const { templates } = releaseOf(
    Object.entries({ same: '1', edited: '5', fresh: '6', hidden: '4' }),
  ).manifest;
  const after = {
    ...before,
    templates: new Map(templates).set('hidden', { ...templates.get('hidden')!, private: true }),
  };

  expect(diffManifests(before, after).templates).toEqual({
    added: ['fresh'],
    changed: ['edited', 'hidden'],
    removed: ['gone'],
  });
  expect(diffManifests(null, before).templates.added).toEqual(['edited', 'gone', 'hidden', 'same']);
});
