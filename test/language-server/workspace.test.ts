import { Editor } from '@samovar/testing/editor';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { SITE } from './site';

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const RUNS = "require('node:fs').writeFileSync(__dirname + '/ran', ''); module.exports = class {};";

const folder = folderWith({
  ...under('news é', SITE),
  'plain/index.tea': '<% template index() call parts.deep.x()',
  'plain/parts/deep/x.tea': '<% template x() call index()',
  'broken/WEB-INF/teaservlet.properties': 'template.escape = maybe\n',
  'broken/a.tea': '<% template a() b',
  'coded/WEB-INF/teaservlet.properties':
    'properties.factory.class = ./runs.js\nsubstitutions.factory.class = ./runs.js\ntemplate.sources.db.class = ./runs.js\napplications.A.class = ./runs.js\n',
  'coded/WEB-INF/runs.js': RUNS,
  'coded/a.tea': '<% template a() b',
  'forwards/WEB-INF/teaservlet.properties': 'applications.A.class = ./app.ts#App\ntemplate.private = note\n',
  'forwards/WEB-INF/app.ts':
    "import type { ApplicationConfig } from 'samovar'; export class App { init(config: ApplicationConfig) { config.getRoutes().get('/n', () => ({ forward: 'note', args: { text: 'a' } })); } }",
  'forwards/note.tea': '<% template note(String text) text',
});
let editor;
beforeAll(async () => (editor = await Editor.start(folder)));

const codesOf = (file) => editor.diagnostics.get(file)?.map(({ code }) => code);
const until = (file, codes) => eventually(() => expect(codesOf(file)).toEqual(codes));

test('unsaved changes give what `check` gives once they are saved, in callers too', async () => {
  const unsaved = {
    'WEB-INF/messages/en.json': '{ "other": "x" }',
    'new.tea': "<% template new(String q) %>\r\n𝒯<div <% q %>><% message('bye')",
    'parts/card.tea':
      '<% template card(news.Story story, int width)\r\n/* 𝒯 */ story.titel; story.author.name',
  };
  for (const [file, text] of Object.entries(unsaved)) editor.type(`news é/${file}`, text);
  await editor.check('news é/parts/card.tea');
  const { stdout } = await runSamovar(['check', folderWith({ ...SITE, ...unsaved }), '--json']);
  const expected = JSON.parse(stdout);
  expect(new Set(expected.map(({ file }) => file)).size).toBe(4);

  const published = [...editor.diagnostics].flatMap(([file, diagnostics]) =>
    diagnostics.map(({ range: { start }, severity, code, message }) => ({
      file: path.relative('news é', file),
      line: start.line + 1,
      column: start.character + 1,
      severity: severity === 1 ? 'error' : 'warning',
      code,
      message,
    })),
  );
  expect(new Set(published)).toEqual(new Set(expected));

  for (const file of Object.keys(unsaved)) await editor.close(`news é/${file}`);
  await eventually(() => expect([...editor.diagnostics.values()].flat()).toEqual([]));
});

test('a byte-order mark in the editor counts as a column', async () => {
  const [{ range }] = await editor.check('news é/marked.tea', '\ufeff<% template marked() nope');
  expect(range).toEqual({ start: { line: 0, character: 22 }, end: { line: 0, character: 26 } });
  await editor.close('news é/marked.tea');
});

test('changes on the disk are followed: a template, an application and the configuration', async () => {
  const [root, page] = [path.join(folder, 'news é'), 'news é/later.tea'];
  await editor.check(page, "<% template later() call extra(); motto(); latest('live', 1)[0].author.name;");
  expect(codesOf(page)).toEqual(['unknown-template', 'unknown-function', 'may-be-null']);

  writeFiles(root, { 'extra.tea': '<% template extra()' });
  await until(page, ['unknown-function', 'may-be-null']);
  writeFiles(root, {
    'WEB-INF/news.ts': SITE['WEB-INF/news.ts'].replace('desk()', "motto() { return 'a'; } desk()"),
  });
  await until(page, ['may-be-null']);
  writeFiles(root, {
    'WEB-INF/teaservlet.properties': `${SITE['WEB-INF/teaservlet.properties']}template.strict = true`,
  });
  await eventually(() => expect(editor.diagnostics.get(page)).toMatchObject([{ severity: 1 }]));

  writeFiles(root, { 'WEB-INF/news.ts': 'export class News {{ (' });
  await until('news é/WEB-INF/news.ts', ['configuration']);
  rmSync(path.join(root, 'extra.tea'));
  await until(page, ['unknown-template', 'may-be-null']);
});

test('a site with no WEB-INF is found from a template deep inside it', async () => {
  expect(await editor.check('plain/parts/deep/x.tea')).toEqual([]);
});

test('a configuration that cannot be read is reported at its line, until it is mended', async () => {
  editor.type('broken/a.tea');
  await until('broken/WEB-INF/teaservlet.properties', ['configuration']);
  writeFiles(folder, { 'broken/WEB-INF/teaservlet.properties': 'template.escape = html\n' });
  await until('broken/a.tea', ['unknown-variable']);
  expect(codesOf('broken/WEB-INF/teaservlet.properties')).toEqual([]);
});

test("a site's factories, sources and applications are not run", async () => {
  expect(await editor.check('coded/a.tea')).toMatchObject([{ code: 'unknown-variable' }]);
  await until('coded/WEB-INF/teaservlet.properties', ['configuration', 'configuration', 'configuration']);
  const warnings = editor.diagnostics.get('coded/WEB-INF/teaservlet.properties');
  expect(warnings.filter(({ message }) => message.includes('was not run'))).toHaveLength(3);
  expect(existsSync(path.join(folder, 'coded/WEB-INF/ran'))).toBe(false);
});

test.each(['<% template no¦te(String text) text', '<% template note(String te¦xt) text'])(
  'a rename that would break a forward is refused: %s',
  (text) =>
    expect(editor.ask('rename', 'forwards/note.tea', text, { newName: 'z' })).rejects.toThrow(
      /forward at WEB-INF\/app\.ts:1/,
    ),
);

test('a private template that is forwarded to counts as a page for escaping', async () => {
  const { contents } = await editor.ask(
    'hover',
    'forwards/note.tea',
    '<% template note(String text) %><p><% ¦text %></p>',
  );
  expect(contents.value).toContain('**Escaped** for the text of an element');
});

test("a site outside the editor's folder is followed while one of its templates is open", async () => {
  const elsewhere = folderWith({
    'WEB-INF/tea/a.tea': '<% template a()',
    'WEB-INF/tea/b.tea': '<% template b() c',
  });
  const [a, b] = ['a', 'b'].map((name) => path.relative(folder, `${elsewhere}/WEB-INF/tea/${name}.tea`));
  editor.type(a);
  await until(b, ['unknown-variable']);
  await editor.close(a);
  await until(b, []);
});

test('the server ends when it is told to', async () => {
  await editor.connection.sendRequest('shutdown');
  void editor.connection.sendNotification('exit');
  expect(await once(editor.server, 'exit')).toEqual([0, null]);
});
