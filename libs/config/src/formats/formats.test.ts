import path from 'node:path';
import { SamovarError } from '@samovar/common';
import fc from 'fast-check';
import { loadFile, valuesOf } from '..';
import { folderWith } from '@samovar/testing/folders';
import { parseProperties } from './properties';
import { substitute } from './substitution';
import { parseXml } from './xml';

async function read(name: string, content: string | Uint8Array, env = {}) {
  const { properties } = await loadFile(path.join(folderWith({ [name]: content }), name), { env });
  return Object.fromEntries(valuesOf(properties));
}

describe('a refusal names the line', () => {
  test.each([
    ['a.properties', 'a = 1\nb = "open\nc = 3\n', 2, 'never closed'],
    ['a.properties', 'a = 1\r\nb {\r\n c = 3\r\n', 2, 'the block "b" is never closed'],
    ['a.properties', 'a = "\\u000a"\n}', 2, 'closes no block'],
    ['a.properties', 'a # why\n{ b = 1 }', 2, 'has no key'],
    ['a.properties', '\n\na = ${open\n', 3, 'no closing "}"'],
    ['a.properties', 'a {\n'.repeat(20_000), 65, 'nest more than 64'],
    ['a.properties', `${'k'.repeat(600)} {\n${'k'.repeat(600)} = 1 }`, 2, 'longer than 1024'],
    ['a.xml', '<t>\n<a>1</b>\n</t>', 2, 'malformed XML'],
    ['a.xml', '<t><!-- & -->\n<url>/x?a=1&b=2</url>\n\n</t>', 2, 'Write it as &amp;'],
    ['a.xml', '<a>\n'.repeat(20_000), 65, 'nest more than 64'],
    ['a.xml', `<t>\n<a>${'${x:'.repeat(20_000)}</a></t>`, 2, 'nest more than 64'],
    ['a.xml', '<!DOCTYPE t [<!ENTITY e "x">]><t><a>&e;</a></t>', 1, 'never expanded'],
  ])('%s, case %#', async (name, text, line, problem) => {
    await expect(read(name, text)).rejects.toMatchObject({
      place: { file: expect.stringContaining(name), line },
      message: expect.stringContaining(problem),
    });
  });
});

test('an oversized file is refused', async () => {
  await expect(read('a.properties', `a = ${'x'.repeat(2 ** 20)}`)).rejects.toThrow('too large');
});

test('a value cannot grow without bound', async () => {
  await expect(read('a.properties', `a = ${'${x}'.repeat(5000)}`, { x: 'x'.repeat(5000) })).rejects.toThrow(
    'too long',
  );
});

test('a DOCTYPE without entities is ignored', async () => {
  expect(await read('a.xml', '<!DOCTYPE t SYSTEM "t.dtd"><t><a>1</a></t>')).toEqual({ a: '1' });
});

test('a reference needs no quotes in a properties file', async () => {
  expect(await read('a.properties', 'a { b = ${x}/${y:${x}} } c = ${z:}', { x: '1' })).toEqual({
    'a.b': '1/1',
    c: '',
  });
});

test.each([
  ['${a:${b}}', 'B'],
  ['${b:${c}}', 'B'],
  ['${a:${c:deep}}!', 'deep!'],
  ['${a:${c}}', '${c}'],
  ['${url.${b}}', 'chosen'],
])('references nest: %s', (text, expected) => {
  const variables = new Map(Object.entries({ b: 'B', 'url.B': 'chosen' }));
  expect(substitute(text, variables, { file: 'test' })).toBe(expected);
});

describe.each([
  ['a.properties', 'name = café €\n'],
  ['a.xml', '<?xml version="1.0" encoding="UTF-8"?>\n<t><name>café €</name></t>\n'],
])('%s as people save it', (name, text) => {
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(text, 'utf16le')],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
  ])('%s', async (_, content) => {
    expect(await read(name, content)).toEqual({ name: 'café €' });
  });
});

test("an XML file's declared encoding is used", async () => {
  const bytes = Buffer.from('<?xml version="1.0" encoding="ISO-8859-15"?><t><a>\xa4</a></t>', 'latin1');
  expect(await read('a.xml', bytes)).toEqual({ a: '€' });
});

test('any text is either read or refused cleanly', () => {
  const pieces = [...'ab =:{}"\'\\#!\n\r$<>/&;', '${', '\\u00', '<a>', '</a>', '<![CDATA[', '<!--'];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 }), (text) => {
      for (const parse of [parseProperties, parseXml]) {
        try {
          for (const { value } of parse(text, 'test')) substitute(value, new Map(), { file: 'test' });
        } catch (error) {
          expect(error).toBeInstanceOf(SamovarError);
        }
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ['greeting = Hello {0}, welcome', true],
  ['greeting = {name} is here', true],
  ['url = /teas/{id}', true],
  ['count = {n, number} tins', true],
  ['greeting = "Hello {0}, welcome"', false],
  ['db = main { user = tea }', false],
  ['db = main {\n  user = tea\n}', false],
  ['db { user = tea }', false],
])('a value that a brace cuts short earns a warning: %j', (text, isCut) => {
  const [{ warning = '' }] = parseProperties(text, 'test');
  expect(warning.includes('Put quotes around')).toBe(isCut);
});

test('an element named by a status is told how to be written', () => {
  expect(() => parseXml('<a>\n<error><404>p</404></error></a>', 'test')).toThrow(
    /test:2: .*<404> begins with a digit.*write <error\.404>/,
  );
});
