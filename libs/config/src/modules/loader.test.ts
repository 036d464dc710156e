import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Html } from '@samovar/sdk';
import { ModuleLoader } from './loader';
import { parseModuleReference } from './reference';
import { folderWith } from '@samovar/testing/folders';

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

test.each<[BufferEncoding, string]>([
  ['utf16le', '\ufeff'],
  ['latin1', ''],
])('an import may be saved as %s', async (encoding, mark) => {
  const root = folderWith({ 'app.ts': "export { word } from './word';" });
  for (const word of ['thé', 'thè']) {
    writeFileSync(path.join(root, 'word.ts'), `${mark}export const word = '${word}';`, encoding);
    expect(await new ModuleLoader().load(reference('./app.ts#word', root))).toBe(word);
  }
});

describe('a tsconfig.json', () => {
  const load = (tsconfig: string, specifier: string) => {
    const root = folderWith({
      'tsconfig.json': tsconfig,
      'WEB-INF/app.ts': `export { word } from '${specifier}';`,
      'lib/words.ts': "export const word = 'tea';",
    });
    return new ModuleLoader().load(reference('./WEB-INF/app.ts#word', root));
  };

  test.each([
    ['{ "compilerOptions": { "paths": { "@/*": ["./none/*", "./lib/*"] } }, /* JSONC */ }', '@/words'],
    ['{ "compilerOptions": { "baseUrl": "." } }', 'lib/words.js'],
    ['{ "extends": "not-installed" }', '../lib/words'],
  ])('%s resolves %s', async (tsconfig, specifier) => {
    expect(await load(tsconfig, specifier)).toBe('tea');
  });

  test('that cannot be read is blamed for a missing import', async () => {
    await expect(load('{ "extends": "not-installed" }', '@/words')).rejects.toThrow(
      /@\/words.*tsconfig.json.*not-installed/,
    );
  });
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
