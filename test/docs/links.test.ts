import { existsSync } from 'node:fs';
import path from 'node:path';
import { PAGES, REPOSITORY, proseOf } from './markdown';

/** As GitHub makes them from headings. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function leadsSomewhere(page: string, link: string) {
  const [file, anchor] = link.split('#');
  const target = file ? path.join(path.dirname(page), file) : page;
  return existsSync(path.join(REPOSITORY, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

test('every link in the manual leads somewhere', () => {
  const links = PAGES.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!\w+:)([^)\s]+)\)/g),
    ].map(([, link]) => ({ page, link: link! })),
  );
  expect(links).not.toHaveLength(0);
  expect(links.filter(({ page, link }) => !leadsSomewhere(page, link))).toEqual([]);
});

test("the README's index lists every page", () => {
  const index = proseOf('README.md').split(/^## Manual$/m)[1]!;
  const pages = PAGES.filter((page) => page.startsWith('docs/'));
  expect(pages.filter((page) => !index.includes(`](${page})`))).toEqual([]);
});
