import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Html } from '@samovar/sdk';
import { ModuleLoader, parseModuleReference } from '..';
import { folderWith } from '../../../../test/support/folders';

const reference = (text: string, base: string) =>
  parseModuleReference(text, { file: 'site.xml', line: 7, base });

test('TypeScript loads with the running copy of samovar', async () => {
  const root = folderWith({
    'app.ts': "import { Html, type int } from 'samovar'; export const Used = Html;",
  });
  expect(await new ModuleLoader().load(reference('./app#Used', root))).toBe(Html);
});

test('one loader shares a module, and the next sees an edit', async () => {
  const root = folderWith({
    'a.ts': "export { state } from './state';",
    'b.ts': "export { state } from './state';",
    'state.ts': 'export const state = { version: 1 };',
  });
  const loader = new ModuleLoader();
  const names = ['./a.ts#state', './b.ts#state', './state.ts#state'];
  const states = await Promise.all(names.map((name) => loader.load(reference(name, root))));
  expect(new Set(states).size).toBe(1);
  expect(loader.files.map((file) => path.basename(file)).sort()).toEqual(['a.ts', 'b.ts', 'state.ts']);

  writeFileSync(path.join(root, 'state.ts'), 'export const state = { version: 2 };');
  expect(await new ModuleLoader().load(reference('./a.ts#state', root))).toEqual({ version: 2 });
});

test('an npm package is found from the file that names it', async () => {
  const root = folderWith({
    'node_modules/@acme/tea/package.json': '{ "main": "lib.js" }',
    'node_modules/@acme/tea/lib.js': 'exports.Kettle = class Kettle {};',
  });
  const loaded = await new ModuleLoader().load(reference('@acme/tea#Kettle', path.join(root, 'WEB-INF')));
  expect(loaded).toHaveProperty('name', 'Kettle');
});

test.each([
  ['./none.ts#A', /^site.xml:7: cannot find the module "\.\/none\.ts"/],
  ['com.example.Shop', /^site.xml:7: .*A Java class cannot run here/],
  ['./app.ts#Shpo', /^site.xml:7: .*no export named Shpo.*one of: Shop/],
  ['./app.ts', /^site.xml:7: .*no export named default/],
  ['./throws.ts#A', /throws.ts:2: cannot load this module: no database/],
  ['./syntax.ts#A', /syntax.ts:3: cannot load this module: /],
])('%s fails with its place', async (text, message) => {
  const root = folderWith({
    'app.ts': 'export class Shop {}',
    'throws.ts': "export class A {}\nthrow new Error('no database');",
    'syntax.ts': '\n\nexport class {{',
  });
  await expect(new ModuleLoader().load(reference(text, root))).rejects.toThrow(message);
});
