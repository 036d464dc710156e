import { readSources, textsOf, write } from '../testing/sites';
import { overlaySources } from './overlay';
import type { Sources } from './sources';

let live: Sources;
let working: Sources;

beforeAll(async () => {
  const site = (text: string, own: string) =>
    write({
      'news.tea': text,
      'newsletter.tea': text,
      'news/a.tea': text,
      [own]: text,
      'public/css/a.css': text,
    });
  live = await readSources(site('old', 'news/gone.tea'));
  working = await readSources(write({ 'legacy.tea': Buffer.from([0xe9]) }, site('new', 'news/added.tea')));
});

const LIVE = { news: 'old', 'news.a': 'old', 'news.gone': 'old', newsletter: 'old' };

test.each(['news/a.tea', './news/a', '/news/a.tea', 'news.a', 'news\\a.tea'])(
  '%s is one template',
  (path) => {
    const sources = overlaySources(live, working, [path]);
    expect(textsOf(sources)).toEqual({ ...LIVE, 'news.a': 'new' });
    expect(sources.assets).toEqual(live.assets);
    expect(sources.diagnostics).toEqual([]);
  },
);

test('a folder brings its additions and removals', () => {
  expect(textsOf(overlaySources(live, working, ['news/']))).toEqual({
    news: 'old',
    'news.a': 'new',
    'news.added': 'new',
    newsletter: 'old',
  });
});

test.each(['css/a.css', 'public/css', 'public'])('%s is a static file', (path) => {
  const sources = overlaySources(live, working, [path]);
  expect(sources.assets).toEqual(working.assets);
  expect(textsOf(sources)).toEqual(LIVE);
});

test("a chosen file's diagnostics come with it", () => {
  expect(overlaySources(live, working, ['legacy']).diagnostics).toEqual(working.diagnostics);
});

test('a path that names nothing is refused', () => {
  expect(() => overlaySources(live, working, ['news', 'new'])).toThrow(
    'no template, file or folder is called "new".',
  );
});
