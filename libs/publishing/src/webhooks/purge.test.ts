import { settingsWithoutSite } from '@samovar/config';
import { encodeApplications } from '@samovar/release';
import { purgeBetween } from './purge';
import { routingOf } from './routing';

const TEMPLATES = {
  'news.index': { calls: ['layout'] },
  about: {},
  layout: { calls: ['system.menu'], private: true },
  'system.menu': { private: true },
  'system.mail': { private: true },
  missing: {},
  contact: {},
};

/** A site in which `edited` has another hash. */
function site(edited = '', more = {}) {
  const entries = (names: Record<string, object>) =>
    new Map(
      Object.entries(names).map(([name, entry]) => [
        name,
        {
          hash: `${name === edited}`,
          file: name,
          calls: [],
          requires: [],
          signature: { parameters: [] },
          ...entry,
        },
      ]),
    );
  const templates = entries({ ...TEMPLATES, ...more });
  const snapshot = { templates, assets: entries({ '/50%?.css': {} }), files: entries({ 'data.csv': {} }) };
  return { release: { manifest: { ...snapshot, requires: [] } }, snapshot };
}

const settings = settingsWithoutSite({
  set: { 'server.contextPath': '/shop', 'template.error.404': 'missing' },
  env: {},
});
const purge = (before, after) =>
  purgeBetween(before, after, routingOf(after.release, settings, [{ template: 'contact' }]));

test.each([
  ['', [], false],
  ['about', ['/shop/about'], false],
  ['system.menu', ['/shop/news/', '/shop/news/index'], false],
  ['/50%?.css', ['/shop/50%25%3F.css'], false],
  ['system.mail', [], true],
  ['missing', ['/shop/missing'], true],
  ['contact', ['/shop/contact'], true],
  ['data.csv', [], true],
])('an edit of "%s" purges %j, and everything: %s', (edited, paths, purgeAll) => {
  expect(purge([site()], site(edited))).toEqual({ paths, purgeAll });
});

test("both a live release's and a canary's differences are purged", () => {
  expect(purge([site('about'), site('/50%?.css')], site()).paths).toEqual([
    '/shop/50%25%3F.css',
    '/shop/about',
  ]);
});

test('a page that inserts others is purged with any change', () => {
  const more = { digest: { requires: ['Http.insertPath(String): void'] } };
  expect(purge([site('', more)], site('about', more)).paths).toEqual(['/shop/about', '/shop/digest']);
});

test('a page that is compiled differently from the same source is purged', () => {
  expect(purge([site()], { ...site('about'), snapshot: site().snapshot }).paths).toEqual(['/shop/about']);
});

test('a list that is cut short asks for everything', () => {
  const many = Object.fromEntries(Array.from({ length: 1001 }, (_, n) => [`page${n}`, {}]));
  const { paths, purgeAll } = purge([site('', many)], site());
  expect([paths.length, purgeAll]).toEqual([1000, true]);
});

test('a page that has hashed addresses is purged with a static file, and only then', () => {
  const more = { about: { requires: ['Context.asset(String): String from builtin:AssetFunctions'] } };
  expect(purge([site('', more)], site('/50%?.css', more)).paths).toEqual([
    '/shop/50%25%3F.css',
    '/shop/about',
  ]);
  expect(purge([site('', more)], site('missing', more)).paths).toEqual(['/shop/missing']);
});

test('a changed template in a release file asks for everything, since its callers are not known', () => {
  const uploaded = (edited?: string) => site(edited, { 'news.index': { isCompiledOnly: true } });
  expect(purge([uploaded()], uploaded('about')).purgeAll).toBe(true);
  expect(purge([uploaded()], uploaded('/50%?.css')).purgeAll).toBe(false);
});

test.each([
  ['/tea', 'missing', ['/tea/missing'], false],
  ['/tea', 'about', ['/tea/about'], true],
  ['${MOUNT}', 'missing', ['/missing'], true],
])(
  'a release that carries the context path %s and a forward has its own routing for %s',
  (value, edited, paths, purgeAll) => {
    const { entry, artifacts } = encodeApplications({
      code: '',
      sourceMap: '',
      configuration: [{ key: 'server.contextPath', value }],
      declarations: { forwards: [{ template: 'about' }] },
    });
    const after = site(edited);
    after.release = { manifest: { ...after.release.manifest, applications: entry }, artifacts };
    expect(purge([site()], after)).toEqual({ paths, purgeAll });
  },
);
