import { Editor } from '@samovar/testing/editor';
import { folderWith } from '@samovar/testing/folders';
import { SITE, draft } from './site';

let editor;
beforeAll(async () => (editor = await Editor.start(folderWith(SITE))));

const ask = (method, body, params) => editor.ask(method, 'draft.tea', draft(body), params);
const labelsAt = async (body) => (await ask('completion', body))?.items.map(({ label }) => label) ?? [];
const placesOf = (locations) =>
  locations.map(
    ({ uri, range: { start } }) => `${editor.fileOf(uri)}:${start.line + 1}:${start.character + 1}`,
  );

describe('completion', () => {
  test.each([
    ['if (story.¦', 'title'],
    ['if (story.¦ %><p>text</p>', 'title'],
    ['story.¦\nif (q) { q }', 'tags'],
    ['x = toUpperCase(story.author?.¦', 'name'],
    ['story.tags.¦', 'length'],
    ['story.title.in¦', 'indexOf'],
    ["latest('live', 1)*.¦", 'status'],
    ["foreach (each in latest('live', 1)) { each.¦", 'title'],
    ['o = story as Object; if (o isa Story and o.¦', 'title'],
    ['call parts.card(story) { story.¦', 'title'],
    ['News.¦', 'latest'],
    ['Desk.¦', 'Sport'],
    ['Math.¦', 'max'],
    ['foreach (i in 1..3) { x = 1 + ¦', 'i'],
    ['lat¦', 'latest'],
    ['fore¦', 'foreach'],
    ['call ¦', 'parts.card'],
    ['call parts.card(story, ¦', 'size:'],
    ['define St¦', 'Story'],
    ['x = story as List<¦', 'Status'],
    ['latest(¦', "'draft'"],
    ['%><p>𝒯 <% q %><di¦', 'div'],
    ['%><a title="<% q %>" hr¦', 'href'],
  ])('%j offers %s', async (body, label) => expect(await labelsAt(body)).toContain(label));

  test.each([
    ["latest('¦", ['draft', 'live']],
    ["if (story.status == 'd¦') {}", ['draft', 'live']],
    ['define Status s = q ? "¦', ['draft', 'live']],
    ["search(##('¦", ['order', 'words']],
    ["search(##('words': q, 'order': '¦", ['new', 'old']],
    ["message('¦') %>", ['bye', 'home.greeting']],
    ["message('home.greeting', ##('¦", ['name']],
    ["asset('/¦", ['/css/site.css']],
    ['call parts.card(story: story, s¦: 1)', ['size']],
    ['// story.¦', []],
    ['nothing.¦', []],
  ])('%j offers only %j', async (body, labels) => expect((await labelsAt(body)).sort()).toEqual(labels));

  test('a variable is not offered outside its loop', async () => {
    expect(await labelsAt('foreach (i in 1..3) { i } ¦')).not.toContain('i');
  });

  test('a dotted name is replaced whole', async () => {
    const { items } = await ask('completion', "'𝒯'; call parts.ca¦");
    const { textEdit } = items.find(({ label }) => label === 'parts.card');
    expect(editor.edited('draft.tea', [textEdit])).toBe(draft("'𝒯'; call parts.card"));
  });

  test.each([
    ['<% ¦', 'template fresh()'],
    ['<% template fresh(Str¦', 'String'],
    ['<% template fresh(int a, int b = ¦', 'a'],
  ])('the header %j offers %s', async (text, label) => {
    expect((await editor.ask('completion', 'fresh.tea', text)).items).toContainEqual(
      expect.objectContaining({ label }),
    );
    await editor.close('fresh.tea');
  });
});

test.each([
  ['latest(¦', "'draft' | 'live' status"],
  ["latest('live', ¦", 'number count'],
  ["latest('live'¦, 1)", "'draft' | 'live' status"],
  ["latest('live', toUpperCase(q).length¦", 'number count'],
  ['call parts.card(size: ¦', 'int size = ...'],
  ['call parts.card(size: 1, story: ¦)', 'Story story'],
  ["latest('live', 1)¦", undefined],
])('signature help at %j points at %s', async (body, parameter) => {
  const help = await ask('signatureHelp', body);
  expect(help?.signatures[help.activeSignature].parameters[help.activeParameter].label).toBe(parameter);
});

describe('hover', () => {
  test.each([
    ['x = story.ti¦tle;', /String title\n```\n\nThe headline, as plain text\.$/],
    ['x = story.sta¦tus;', /'draft' \| 'live' status/],
    ["lat¦est('live', 1);", /latest\('draft' \| 'live' status, number count\).*Finds the newest/s],
    ['define St¦ory s', /news\.Story.*One article/s],
    [
      'call parts.ca¦rd(story) %>.',
      /template parts\.card\(Story story, int size = \.\.\.\).*Shows one story\./s,
    ],
    ["message('by¦e');", /Goodbye/],
    ['%><p><% ¦q %></p>', /for the text of an element: .* becomes `&lt;a&gt; &amp; &quot;b&quot;`/],
    ['%><a href="/s?q=<% ¦q %>">', /for the query of a URL in an attribute value: .* `%3Ca%3E/],
    ['%><a href="<% ¦q %>">', /the start of a URL.*`javascript:` URL is blocked/],
    ["%><script>a = '<% story.¦title %>'</script>", /a JavaScript string in a `<script>` element/],
    ["'<b title=\"' & ¦q & '\">' & q;", /\n\*\*Escaped\*\* for an attribute value[^\n]*$/],
    ["b = '<b>'; ¦b %>.", /\*\*Markup\*\*/],
    [
      "setContentType('text/plain'); ¦q %>.",
      /^[^*]*\*\*Not escaped\*\*, since the response is plain text\.$/,
    ],
    ['%><tab¦le>', /tabular|table/],
  ])('%j says %s', async (body, expected) =>
    expect((await ask('hover', body)).contents.value).toMatch(expected),
  );

  test('a part is escaped for the places where its callers print it', async () => {
    editor.type('draft.tea', draft('%><script>a = "<% call parts.word(q) %>"</script>'));
    const { contents } = await editor.ask('hover', 'parts/word.tea', '<% template word(String w) ¦w;');
    expect(contents.value).toMatch(/a JavaScript string .* on the page `draft`/);
    await editor.close('parts/word.tea');
  });
});

test.each([
  ['story.¦title', 'WEB-INF/news.ts:6:3'],
  ["News.lat¦est('live', 1)", 'WEB-INF/news.ts:16:3'],
  ['define Sta¦tus s', 'WEB-INF/news.ts:1:13'],
  ['call parts.c¦ard(story)', 'parts/card.tea:1:36'],
  ['call parts.card(story, si¦ze: 1)', 'parts/card.tea:1:63'],
  ['x = 1; x = 2; x¦', 'draft.tea:2:1'],
  ["message('b¦ye')", 'WEB-INF/messages/en.json:3:3'],
])('the definition of %j is at %s', async (body, place) =>
  expect(placesOf(await ask('definition', body))).toEqual([place]),
);

test.each([
  ['story.getTi¦tle()', ['draft.tea:2:7', 'parts/card.tea:2:37']],
  ['call parts.¦card(story)', ['draft.tea:2:6', 'index.tea:2:45', 'parts/list.tea:1:61']],
  ['foreach (i in 1..2) { i } foreach (i in 1..2) { ¦i }', ['draft.tea:2:49']],
])('the references of %j', async (body, places) => {
  const found = await ask('references', body, { context: { includeDeclaration: false } });
  expect(placesOf(found).sort()).toEqual(places);
});

test.each([
  ['story.titel;', 'story.title;'],
  ["x = latest('lvie', 1);", "x = latest('live', 1);"],
  ["message('bey');", "message('bye');"],
  ['call parts.crad(story);', 'call parts.card(story);'],
  ['call parts.card(story, szie: 1);', 'call parts.card(story, size: 1);'],
  ['if (q&&q) {}', 'if (q and q) {}'],
  ['if (!q) {}', 'if (not q) {}'],
  ['%><%= q %>.', '%><% q %>.'],
  ['story.title();', 'story.title;'],
  ['q.trim;', 'q.trim();'],
  ['x = desk;', 'x = desk();'],
  ["x = latest('live', 1).title;", "x = latest('live', 1)*.title;"],
  ['index();', 'call index();'],
  ['call desk();', 'desk();'],
  ['story.author.name;', 'story.author?.name;'],
])('%j is mended to %j', async (body, mended) => {
  const diagnostics = await editor.check('draft.tea', draft(body));
  const actions = await editor.request('codeAction', 'draft.tea', {
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  const results = actions.map(({ edit }) => editor.edited('draft.tea', Object.values(edit.changes)[0]));
  expect(results).toEqual([draft(mended)]);
  expect(await editor.check('draft.tea', results[0])).toEqual([]);
});

test('a type that is not imported is mended in two ways', async () => {
  const diagnostics = await editor.check('draft.tea', '<% template draft(Story s)');
  const actions = await editor.request('codeAction', 'draft.tea', {
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  expect(actions.map(({ edit }) => editor.edited('draft.tea', Object.values(edit.changes)[0]))).toEqual([
    '<% template draft(news.Story s)',
    '<% import news; template draft(Story s)',
  ]);
});

test('symbols, folding and formatting', async () => {
  editor.type('draft.tea', '<% template draft(int n)\r\nif(n>1){\r\nx=1\r\n} %><ul>\r\n<li>\r\n</ul>');
  expect(await editor.request('documentSymbol', 'draft.tea')).toMatchObject([
    { name: 'draft', children: [{ name: 'n', detail: 'int' }, { name: 'x' }] },
  ]);
  expect(await editor.request('foldingRange', 'draft.tea')).toEqual([
    { startLine: 1, endLine: 2 },
    { startLine: 3, endLine: 4 },
  ]);
  const edits = await editor.request('formatting', 'draft.tea', {
    options: { tabSize: 2, insertSpaces: true },
  });
  expect(editor.edited('draft.tea', edits)).toMatch(
    /\r\n *if \(n > 1\) \{\r\n +x = 1\r\n *\} %><ul>\r\n<li>\r\n<\/ul>$/,
  );
  expect(await editor.connection.sendRequest('workspace/symbol', { query: 'pcard' })).toMatchObject([
    { name: 'parts.card' },
  ]);
});

describe('rename', () => {
  /** The new text of each file that changes, or the file's new name. */
  async function rename(body, newName) {
    const { documentChanges } = await ask('rename', body, { newName });
    return documentChanges.map(({ textDocument, edits, newUri }) =>
      newUri ? editor.fileOf(newUri) : editor.edited(editor.fileOf(textDocument.uri), edits),
    );
  }

  test.each([
    ['if (q) { x = 1 } else { x = 2 } ¦x', 'if (q) { y = 1 } else { y = 2 } y'],
    [
      'foreach (¦x in 1..2) { x } foreach (x in 1..2) { x }',
      'foreach (y in 1..2) { y } foreach (x in 1..2) { x }',
    ],
    ["\\u0078 = 1; capture() { x¦ = x + 1 } 'x' /* x */", "y = 1; capture() { y = y + 1 } 'x' /* x */"],
    ['¦size = 1; call parts.card(story, size: size)', 'y = 1; call parts.card(story, size: y)'],
  ])('the variable in %j', async (body, renamed) =>
    expect(await rename(body, 'y')).toEqual([draft(renamed)]),
  );

  test("a parameter, with its callers' named arguments", async () => {
    expect(await rename('call parts.card(story, ¦size: 5)', 'größe')).toEqual(
      [
        draft('call parts.card(story, size: 5)'),
        SITE['index.tea'],
        SITE['parts/card.tea'],
        SITE['parts/list.tea'],
      ].map((text) => text.replaceAll('size', 'größe')),
    );
  });

  test('a template, with its file, its header and its calls', async () => {
    expect(await rename('call parts.¦card(story)', 'tile')).toEqual([
      ...[
        draft('call parts.card(story)'),
        SITE['index.tea'],
        SITE['parts/card.tea'],
        SITE['parts/list.tea'],
      ].map((text) => text.replace('card', 'tile')),
      'parts/tile.tea',
    ]);
    expect(editor.messages).toEqual([]);
  });

  test("a page's rename says what it has not changed", async () => {
    await rename('call ¦index() %><a href="/index">', 'home');
    expect(editor.messages).toEqual([
      expect.stringMatching(/^The page \/index gets a new URL.* Look at draft\.tea,/),
    ]);
  });

  test.each([
    ['¦x = 1', 'q', /already uses the name `q`/],
    ['¦x = 1; Math.max(x, 2)', 'Math', /already uses/],
    ['¦x = 1', 'if', /cannot be a name/],
    ['¦x = 1; if (x +) {}', 'y', /has errors that hide its code/],
    ['call parts.card(story, ¦size: 1)', 'story', /already uses/],
    ['call parts.¦card(story)', 'list', /There is a template `parts.list`/],
    ['story.¦title', 'name', /Only a variable/],
  ])('%j is not renamed to %s', (body, newName, why) => expect(rename(body, newName)).rejects.toThrow(why));

  test("a template's new name must not take another's calls", async () => {
    editor.type('parts/other.tea', '<% template other() call index()');
    await expect(rename('call parts.¦card(story)', 'index')).rejects.toThrow('would then mean `parts.index`');
    await editor.close('parts/other.tea');
  });
});

test('every request survives any text at any position', async () => {
  let seed = 24;
  const below = (limit) =>
    Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const pick = (choices) => choices[below(choices.length)];
  const originals = [
    SITE['index.tea'].replace('index', 'draft'),
    SITE['parts/card.tea'].replace('card', 'draft'),
    draft(`define List<Story> all = search(##('words': q, 'order': 'new')); foreach (i, s in all reverse) {
      if (s.author isa Object and not s.tags?[0]) { s.tags*.length } else if (desk() == Desk.Home) { break }
      %><a href="<% q ?: message('bye') & Math.max(i, 2) %>"><% call parts.card(story: s) } q`),
  ];
  const scraps = [
    ...`<% %> ( ) { } [ ] . ?. *. , : ? ' " /* // = # ## ... call if else foreach in as isa define template null`.split(
      ' ',
    ),
    ...[
      '\r\n',
      '\r',
      '\ufeff',
      '\0',
      '\ud83d',
      '𝒯',
      '\\u0028',
      '\\',
      ' story',
      ' q ',
      'Substitution ',
      '('.repeat(200),
    ],
  ];
  const methods = `completion signatureHelp hover definition references documentHighlight prepareRename rename
    codeAction documentSymbol foldingRange formatting`.split(/\s+/);
  const REFUSED = -32803;

  for (let round = 0; round < Number(process.env.ROUNDS ?? 150); round++) {
    let text = pick(originals);
    for (let edits = below(4); edits > 0; edits--) {
      const at = below(text.length + 1);
      text = text.slice(0, at) + (below(4) ? pick(scraps) : '') + (below(6) ? text.slice(at + below(4)) : '');
    }
    const at = below(text.length + 1);
    const cursor = editor.type('draft.tea', `${text.slice(0, at)}¦${text.slice(at)}`);
    const position = below(10) ? cursor : { line: below(9), character: below(300) };
    const context = { includeDeclaration: true, diagnostics: [] };
    const params = {
      position,
      context,
      range: { start: { line: 0, character: 0 }, end: position },
      newName: 'z',
      options: {},
    };
    const failures = await Promise.all(
      methods.map((method) =>
        editor.request(method, 'draft.tea', params).then(
          () => [],
          ({ code, message }) => (code === REFUSED ? [] : { text, position, message }),
        ),
      ),
    );
    expect(failures.flat()).toEqual([]);
  }
  // A check that failed would have been shown as a message.
  expect(editor.messages.filter((message) => !/^The page|^Look at/.test(message))).toEqual([]);
});
