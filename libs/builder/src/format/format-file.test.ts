import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import iconv from 'iconv-lite';
import { findTemplates } from './find-templates';
import { formatFile } from './format-file';

const before = (word: string) => `<%template page()\r\n  x='${word}  '\n%> ${word}\r\n`;
const after = (word: string) => `<% template page()\r\nx = '${word}  '\n%> ${word}\r\n`;

async function format(file: string, set = {}) {
  const result = await formatFile(file, { set });
  if (result.kind === 'changed') await result.save();
  return readFileSync(file);
}

test.each([
  ['utf-8', false, 'чай 🍵'],
  ['utf-8', true, 'чай 🍵'],
  ['utf-16le', true, 'чай 🍵'],
  ['utf-16be', true, 'чай 🍵'],
  ['utf-16le', false, 'tea'],
  ['windows-1252', false, 'thé “€”'],
])('a file in %s (mark: %s) stays in it', async (encoding, addBOM, word) => {
  const root = folderWith({ 'page.tea': iconv.encode(before(word), encoding, { addBOM }) });
  expect(await format(path.join(root, 'page.tea'))).toEqual(iconv.encode(after(word), encoding, { addBOM }));
});

// In Shift JIS, the second byte of 表 is a backslash.
test.each([
  ['the site', { 'WEB-INF/teaservlet.properties': 'template.file.encoding = Shift_JIS' }, {}],
  ['--set', {}, { 'template.file.encoding': 'Shift_JIS' }],
])('the encoding may come from %s', async (_, files, set) => {
  const root = folderWith({ ...files, 'WEB-INF/tea/page.tea': iconv.encode(before('表'), 'shift_jis') });
  expect(await format(path.join(root, 'WEB-INF/tea/page.tea'), set)).toEqual(
    iconv.encode(after('表'), 'shift_jis'),
  );
});

test('a file in two encodings at once is refused', async () => {
  const root = folderWith({ 'page.tea': Buffer.concat([Buffer.from(before('чай')), Buffer.of(0xe9)]) });
  await expect(formatFile(path.join(root, 'page.tea'))).rejects.toThrow(/page\.tea: .*byte for byte/);
});

test('a link stays a link, permissions are kept, and nothing is left behind', async () => {
  const [real, link] = [folderWith({ 'page.tea': before('a') }), folderWith()].map((root) =>
    path.join(root, 'page.tea'),
  );
  chmodSync(real, 0o662);
  symlinkSync(real, link);
  expect(String(await format(link))).toBe(after('a'));
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(real).mode & 0o777).toBe(0o662);
  expect(readdirSync(path.dirname(real))).toEqual(['page.tea']);
});

test('a search enters WEB-INF, but not packages, hidden folders or links', () => {
  const names = ['WEB-INF/tea/a.tea', 'b.tea', 'c.html', 'node_modules/d/d.tea', '.samovar/e.tea'];
  const root = folderWith(Object.fromEntries(names.map((name) => [name, ''])));
  symlinkSync(folderWith({ 'f.tea': '' }), path.join(root, 'linked'));
  const found = findTemplates([root, path.join(root, 'b.tea')]);
  expect(found.map((file) => path.relative(root, file))).toEqual(names.slice(0, 2));
  expect(() => findTemplates([path.join(root, 'c.html')])).toThrow('c.html is not a template');
});
