import { loadSite } from '@samovar/config';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { Builder, formatDiagnostics, overlaySources } from '..';

const EN = 'WEB-INF/messages/en.json';
const RU = 'WEB-INF/messages/ru.json';

async function open(files: Record<string, string>) {
  const root = folderWith({
    'page.tea': '<% template page() call part()',
    'part.tea': "<% template part()\nmessage('hi', ##('name': 'Ada'))",
    'other.tea': '<% template other()',
    [EN]: '{ "hi": "Hi {name}" }',
    ...files,
  });
  const builder = await Builder.open(await loadSite(root, { env: {} }));
  const edit = (changed: Record<string, string>) => (writeFiles(root, changed), builder.build());
  return { builder, edit, first: await builder.build() };
}

const headings = (build) =>
  formatDiagnostics(build.diagnostics, build.sources).map((text) => text.split('\n')[0]);

test('no change to a translation recompiles a template, and each is checked against them', async () => {
  const { builder, edit, first } = await open({});
  const reworded = await edit({ [EN]: '{ "hi": "Hello, {name}" }' });
  expect([reworded.ok, reworded.compiled]).toEqual([true, []]);
  expect(reworded.release.id).not.toBe(first.release.id);
  expect(reworded.release.manifest.requires).toContain('feature messages');

  const mistyped = await edit({ [RU]: '\ufeff{\r\n"hi": "Привет, {nmae}" }' });
  expect(headings(mistyped)).toEqual([
    `part.tea:2:9: error: The message \`hi\` needs \`nmae\` (${RU}:2). [missing-message-argument]`,
  ]);
  expect([[...mistyped.failed].sort(), mistyped.compiled]).toEqual([['page', 'part'], []]);
  expect([...builder.messagesOf(mistyped.sources).keys.get('hi')!.keys()]).toEqual(['name', 'nmae']);

  const mended = await edit({
    [RU]: '{}',
    'WEB-INF/messages/en-GB.json': '{}',
    'WEB-INF/messages/faq.json': '[',
  });
  expect([mended.ok, mended.failed.size, headings(mended)]).toEqual([
    true,
    0,
    [expect.stringMatching(/ru.json:1:1: warning: This language lacks `hi`/)],
  ]);
});

test('a broken file names its line, and only that is reported', async () => {
  const { edit } = await open({});
  for (const [text, problem] of [
    ['{\n"a": "x"\n"hi": "y" }', '3:1: error: This is not JSON: comma expected.'],
    [
      '{\n"hi": "{n, plural, one {x}}" }',
      "2:7: error: The message `hi` is not in ICU's syntax: missing other clause.",
    ],
    [
      '{\n"hi": "{n, plural, once {x} other {y}}" }',
      '2:7: error: The message `hi` has the plural case `once`.',
    ],
    ['{\n"hi": "{n, number, currency}" }', '2:7: error: The message `hi` has the number style `currency`.'],
    [
      '{\n"hi": "{n, number, ::currency/E}" }',
      '2:7: error: The message `hi` has a skeleton that cannot be used',
    ],
    ['{ "hi": "x",\n"hi": "y" }', '2:1: error: There is a message `hi` already.'],
    ['{\n"hi": ["x"] }', '2:7: error: The message `hi` must be a string.'],
    ['[]', '1:1: error: A file of messages holds an object'],
    ['', '1:1: error: This is not JSON'],
  ]) {
    const build = await edit({ [EN]: text });
    expect([build.ok, headings(build)]).toEqual([false, [expect.stringContaining(`${EN}:${problem}`)]]);
  }
});

test('a site that uses no message is released as if it had none', async () => {
  const { edit, first } = await open({ 'part.tea': '<% template part()' });
  const build = await edit({ [EN]: 'not JSON' });
  expect([build.diagnostics, build.release.id, build.release.manifest.files.size]).toEqual([
    [],
    first.release.id,
    0,
  ]);
});

test('a partial publish can take one language, or one template with a new default', async () => {
  const { builder, edit, first } = await open({});
  const working = await edit({
    [EN]: '{ "hi": "Hello, {name}" }',
    'part.tea': "<% template part(String name = 'Bo') message('hi', ##('name': name))",
  });
  const hashes = ({ release }) => [
    release.manifest.files.get(EN).hash,
    release.manifest.templates.get('part').hash,
  ];
  const only = (path: string) => builder.build(overlaySources(first.sources, working.sources, [path]));

  expect(hashes(await only(EN))).toEqual([hashes(working)[0], hashes(first)[1]]);
  const withDefault = await only('part');
  expect([withDefault.ok, hashes(withDefault)]).toEqual([true, [hashes(first)[0], hashes(working)[1]]]);
});
