import { loadSite } from '@samovar/config';
import path from 'node:path';
import { type Files, write } from './testing/sites';
import { type Change, watchSite } from './watch';

test.each<[string, Files, Change]>([
  ['a template', { 'a.tea': 'edited' }, 'sources'],
  ['a removal', { 'a.tea': null }, 'sources'],
  ['a template in a new folder', { 'new/b.tea': '' }, 'sources'],
  ["a visitor's script", { 'public/a.js': 'edited' }, 'sources'],
  [
    'a template, beside state and packages',
    { 'state/x.js': '', '.git/y.js': '', 'node_modules/z.js': '', 'a.tea': 'edited' },
    'sources',
  ],
  ['an application', { 'WEB-INF/app.ts': 'edited' }, 'site'],
  ["an application's data", { 'WEB-INF/data/teas.json': '[]' }, 'data'],
  ['a translation', { 'WEB-INF/messages/en.json': '{}' }, 'sources'],
  ["an application's database", { 'WEB-INF/teas.sqlite': '' }, 'sources'],
  ['import aliases', { 'tsconfig.json': '{}' }, 'site'],
  ['new configuration', { 'WEB-INF/teaservlet.xml': '<teaservlet/>' }, 'site'],
])('%s', async (_, edits, expected) => {
  const root = write({ 'a.tea': '', 'public/a.js': '', 'WEB-INF/app.ts': '', 'state/x.js': 'old' });
  const site = await loadSite(root, { set: { 'server.data': path.join(root, 'state') } });
  let report!: (change: Change) => void;
  const reported = new Promise<Change>((resolve) => (report = resolve));
  const watcher = watchSite({ site, moduleFiles: [] }, report);
  await watcher.ready;
  write(edits, root);
  expect(await reported.finally(() => watcher.close())).toBe(expected);
});
