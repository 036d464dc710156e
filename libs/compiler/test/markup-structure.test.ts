import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { parse } from 'parse5';
import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const RUNS = Number(process.env.STRUCTURE_RUNS ?? 1_500);

/** `§` is where data goes. Most are whole constructs; the loose ends make pages no author would write. */
const FRAGMENTS = [
  ...[
    '<p>§</p>',
    '<p title="§">',
    "<p title='§' id=a>",
    '<p title=§ id=a>',
    '<p title=a§>',
    '<p title = §/>',
  ],
  ...['<a href="§">', '<a href=§>', '<a href="§§">', '<a href="/§?q=§">', '<a href="§:x">', '<a href="j§">'],
  ...[
    '<form action="§">',
    '<img src=§ alt=§>',
    '<a onclick="f(\'§\')">',
    '<a onclick=§>',
    '<p style="color:§">',
  ],
  ...['<script>f("§")</script>', '<script><!--§--></script>', '<script><!--<script>§</script>§--></script>'],
  ...[
    '<script></§></script>',
    '<script><!§-<script></script>',
    '<script><!--<§></script>',
    '<style>a{b:§}</style>',
  ],
  ...['<style></§></style>', '<textarea>§</textarea>', '<textarea></§></textarea>', '<title>§</title>'],
  ...[
    '<!--§-->',
    '<!-- §> -->',
    '<!-- -§-> -->',
    '<?x §?>',
    '<noscript>§</noscript>',
    '<svg><title>§</title></svg>',
  ],
  ...[
    '§',
    '§',
    '&',
    '<p ',
    '<a href=',
    '"',
    "'",
    '>',
    '-->',
    '<!-- ',
    '<script>',
    '</script>',
    '<textarea>',
    ' x=',
    '/',
  ],
];

const HOSTILE = [
  ...[
    '<',
    '>',
    '"',
    "'",
    '`',
    '&',
    '=',
    ' ',
    '\t',
    '\n',
    '\r',
    '\f',
    '/',
    '\\',
    '-',
    '--',
    '!',
    ':',
    '?',
    '#',
    ';',
  ],
  ...[
    'script',
    'style',
    'textarea',
    '</script>',
    '<script>',
    '<!--',
    '-->',
    '--!>',
    'java',
    'avascript',
    'javascript:',
  ],
  ...['data:', 'onclick', '&quot;', '&colon;', 'quot', '${', '*/', '\u2028', '\0', 'é', '😀', 'x', ']]>'],
];

const hostile = fc.array(fc.constantFrom(...HOSTILE), { maxLength: 5 }).map((parts) => parts.join(''));

/** The ways in which a template can get a stretch of markup and data onto the page. */
const ROUTES = [
  (parts: string[]) => parts.join(' '),
  (parts: string[]) => `x = '' & ${parts.join(' & ')}; x`,
  (parts: string[]) =>
    `x = ''; ${parts
      .toReversed()
      .map((part) => `x = ${part} & x;`)
      .join(' ')} x`,
  (parts: string[]) => `call echo('' & ${parts.join(' & ')})`,
  (parts: string[]) => `call frame() { ${parts.join(' ')} }`,
  (parts: string[]) => `x = capture() { ${parts.join(' ')} } x`,
];
const others = { echo: '<% template echo(String t) t', frame: '<% template frame() { ... } ...' };

const page = fc
  .array(fc.tuple(fc.constantFrom(...FRAGMENTS), fc.constantFrom(...ROUTES)), { minLength: 1, maxLength: 5 })
  .map((fragments) =>
    fragments
      .map(([html, route]) =>
        route(html.split(/(§)/).map((part) => (part === '§' ? 's' : JSON.stringify(part)))),
      )
      .join('; '),
  );

function* elements(node) {
  if (node.nodeName !== '#text') yield node;
  for (const child of node.childNodes ?? []) yield* elements(child);
}

/** Elements, their attribute names and comments. Text may rebuild the tree, so each counts once, in order. */
function structure(html: string): string[] {
  const nodes = [...elements(parse(`<body>${html}`, { sourceCodeLocationInfo: true }))];
  const written = new Map(
    nodes
      .filter((node) => node.sourceCodeLocation)
      .map((node) => [node.sourceCodeLocation.startOffset, node]),
  );
  return [...written]
    .sort(([a], [b]) => a - b)
    .map(([, node]) => `${node.nodeName} ${node.attrs?.map(({ name }) => name)}`);
}

function schemes(html: string): string[] {
  const urls = [...elements(parse(html))]
    .flatMap((node) => node.attrs ?? [])
    .filter(({ name }) => /^(href|src|action)$/.test(name));
  return urls.flatMap(({ value }) =>
    URL.canParse(value, 'http://a.example') ? new URL(value, 'http://a.example').protocol : [],
  );
}

test("data never changes a page's structure, or gives a link a scheme that runs code", async () => {
  let compiled = 0;
  await fc.assert(
    fc.asyncProperty(page, fc.array(hostile, { minLength: 6, maxLength: 6 }), async (source, attacks) => {
      if (runner.compile(source, { others }).failed.size > 0) return;
      compiled++;
      const { render } = runner.load(source, { others });
      const expected = structure(await render('x'));
      for (const attack of attacks) {
        const html = await render(attack);
        expect(structure(html)).toEqual(expected);
        for (const scheme of schemes(html)) expect(scheme).toMatch(/^(https?|about|j):$/);
      }
    }),
    { seed: 5, numRuns: RUNS },
  );
  expect(compiled).toBeGreaterThan(RUNS / 2);
}, 600_000);

test('the same check does catch unescaped data', async () => {
  const { render } = runner.load(`'<p title=' s '><a href="' s '">'`, { escape: 'none' });
  expect(structure(await render('x onclick=y'))).not.toEqual(structure(await render('x')));
  expect(schemes(await render('javascript:x'))).toEqual(['javascript:']);
});

test('a script gets the data back exactly, and never runs it', async () => {
  const script = `f('§', "§", \`§\`, <% json(s) %>) /* § */ // §\n`.replaceAll('§', '<% s %>');
  const { render } = runner.load(
    `%><script>${script}</script><a onclick="${script.replace('"<% s %>"', "'<% s %>'")}">`,
  );
  await fc.assert(
    fc.asyncProperty(hostile, async (attack) => {
      const nodes = [...elements(parse(await render(attack)))];
      const inElement = nodes.find(({ nodeName }) => nodeName === 'script').childNodes[0].value;
      const inHandler = nodes.find(({ nodeName }) => nodeName === 'a').attrs[0].value;
      for (const code of [inElement, inHandler]) {
        const f = jest.fn();
        runInNewContext(code, { f });
        expect(f.mock.calls).toEqual([[attack, attack, attack, attack]]);
      }
    }),
    { seed: 6, numRuns: 200 },
  );
});
