import { loadSite } from '@samovar/config';
import { linkSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { textsOf, write } from '../testing/sites';
import { SourceReader } from './source-reader';
import { SteadyReader } from './steady-reader';

jest.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

/** @param afterReading is told how many readings have been taken */
async function open(root: string, afterReading: (count: number) => unknown = () => {}) {
  const reader = new SourceReader(await loadSite(root), []);
  const read = reader.read.bind(reader);
  let count = 0;
  reader.read = (isRereading) => read(isRereading).finally(() => afterReading(++count));
  return new SteadyReader(reader);
}

test('a reading that overlaps a checkout is taken again', async () => {
  const root = write({ 'a.tea': 'new', 'b.tea': 'old', 'gone.tea': 'old' });
  const steps = [{ 'b.tea': 'new' }, { 'gone.tea': null }, { 'sub/c.tea': 'new' }];
  const reader = await open(root, (count) => write(steps[count - 1] ?? {}, root));
  expect(textsOf(await reader.read())).toEqual({ a: 'new', b: 'new', 'sub.c': 'new' });
});

test.each([
  ['a.tea', 'a.tea'],
  ['public/a.css', '/a.css'],
  ['notes.txt', 'notes.txt'],
])('%s never rests, and is named', async (file, shown) => {
  const root = write({ 'steady.tea': '' });
  const reader = await open(root, (count) => write({ [file]: `${count}` }, root));
  await expect(reader.read()).rejects.toThrow(`the sources keep changing: ${shown}. Nothing was compiled.`);
});

describe.each([
  ['a repository', { '.git/index.lock': '' }, '.git/index.lock'],
  [
    'a linked work tree',
    { '.git': 'gitdir: ./.main/tree\n', '.main/tree/index.lock': '' },
    '.main/tree/index.lock',
  ],
])('git has paused during a checkout in %s', (_kind, files, lock) => {
  const halfChanged = () => write({ ...files, 'site/a.tea': 'new', 'site/b.tea': 'old' });

  test('and goes on', async () => {
    const root = halfChanged();
    const finish = (count: number) => count === 5 && write({ 'site/b.tea': 'new', [lock]: null }, root);
    expect(textsOf(await (await open(path.join(root, 'site'), finish)).read())).toEqual({
      a: 'new',
      b: 'new',
    });
  });

  test('for too long', async () => {
    const root = halfChanged();
    await expect((await open(path.join(root, 'site'))).read()).rejects.toThrow(
      `remove ${path.join(root, lock)}`,
    );
  });
});

test('a git that waits for a commit message is not waited for', async () => {
  const reader = await open(write({ '.git/index.lock': 'DIRC', 'a.tea': 'text' }));
  expect(textsOf(await reader.read())).toEqual({ a: 'text' });
});

test('no way of editing is missed, however old the files are', async () => {
  const outside = write({ 'one/x.tea': 'one', 'two/x.tea': 'two', 'next.tea': 'moved' });
  const root = write({
    'a.tea': '1',
    'b.tea': '1',
    'c.tea': '1',
    'd.tea': '1',
    linked: { link: `${outside}/current` },
  });
  const at = (file: string) => path.join(root, file);
  write({ current: { link: 'one' } }, outside);
  linkSync(at('b.tea'), `${outside}/hard`);
  await new Promise((resolve) => setTimeout(resolve, 150));
  const reader = await open(root);
  await reader.read();

  const { atime, mtime } = statSync(at('a.tea'));
  writeFileSync(at('a.tea'), '2');
  utimesSync(at('a.tea'), atime, mtime);
  writeFileSync(`${outside}/hard`, '2');
  renameSync(`${outside}/next.tea`, at('c.tea'));
  expect(textsOf(await reader.read())).toEqual({ a: '2', b: '2', c: 'moved', d: '1', 'linked.x': 'one' });

  rmSync(`${outside}/current`);
  write({ current: { link: 'two' } }, outside);
  expect(textsOf(await reader.read())).toMatchObject({ 'linked.x': 'two' });

  write({ 'd.tea': null, 'd.tea/e.tea': 'within' }, root);
  expect(textsOf(await reader.read())).toMatchObject({ 'd.tea.e': 'within' });
});
