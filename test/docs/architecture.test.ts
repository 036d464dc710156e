import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { REPOSITORY, readPage } from './markdown';

const page = readPage('docs/architecture.md');
const exists = (file: string) => existsSync(path.join(REPOSITORY, file));

const projects = ['apps', 'libs']
  .flatMap((parent) => readdirSync(path.join(REPOSITORY, parent)).map((name) => `${parent}/${name}`))
  .filter((folder) => exists(`${folder}/package.json`));

test('the table of projects lists every project, and nothing else', () => {
  const table = page.split(/^## /m).find((section) => section.startsWith('Projects'))!;
  const listed = [...table.matchAll(/^\|[^|]*\| `([^`]+)`/gm)].map(([, folder]) => folder);
  expect(listed.sort()).toEqual([...projects, 'test'].sort());
});

test('every path that the page names exists', () => {
  const paths = page.match(/(?<=[` ])(apps|libs|test|tools)\/[\w./-]+(?=`)/g)!;
  expect(paths.filter((file) => !exists(file))).toEqual([]);
});

test.each(projects.filter((folder) => folder !== 'libs/testing'))(
  '%s has its tag and its Nx targets',
  (folder) => {
    const { nx } = JSON.parse(readPage(`${folder}/package.json`));
    expect(nx.tags).toEqual([path.basename(folder)]);
    expect(Object.keys(nx.targets ?? {})).toEqual(expect.arrayContaining(['build', 'test', 'lint']));
  },
);
