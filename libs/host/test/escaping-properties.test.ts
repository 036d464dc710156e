// Each place and each type of response, read back by a parser that shares nothing with Samovar.

import { type TestSite, startSite } from '@samovar/testing/hosted-site';
import { parse as parseScript } from 'acorn';
import * as css from 'css-tree';
import { parse as parseCsv } from 'csv-parse/sync';
import { createParser } from 'eventsource-parser';
import fc from 'fast-check';
import ICAL from 'ical.js';
import { parse as parseHtml } from 'parse5';
import { SaxesParser } from 'saxes';

const RUNS = Number(process.env.ESCAPING_RUNS ?? 60);

const PIECES = [
  ...'<>"\'`&= \t\n/\\-!:?#;,.%+@*()[]{}^$ax1é港😀\u2028',
  ...['\r\n', '--', '-->', ']]>', '</script>', '</style>', '<b>', '<!--', '*/', '/*', '${', '{{', '..', '//'],
  ...['&amp;', '&quot;', '%2e', '%27', 'javascript:', 'url(', 'rgb(', 'data:', 'END:VEVENT', 'a=1', '\\n'],
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''));
const controls = fc.constantFrom('', '', '', '\0', '\v', '\f', '\r', '\x7f', '\ufffe');

/** Something that a parser has read: its strings are the data's, and all the rest is structure. */
type Reading = unknown;

interface Place {
  /** `§` is where data goes. */
  page: string;
  type?: string;
  read(body: string): Reading;
  /** What must be read for this text. By default it is what `MARK` gives, with the text in its place. */
  expected?(text: string): string;
  /** Texts that cannot arrive whole here. They must still leave the structure alone. */
  loses?: RegExp;
}

const MARK = 'MARK';

function html(text: string): Reading {
  const node = ({ nodeName, attrs = [], childNodes = [], value, data }) =>
    nodeName === '#text'
      ? value
      : [
          nodeName,
          attrs.flatMap(({ name, value }) => [name, value]),
          ...childNodes.map(node),
          ...(data ? [0] : []),
        ];
  return parseHtml(`<body>${text}`).childNodes[0].childNodes[1].childNodes.map(node);
}

/** The value of the first element's first attribute, and that element's text. */
const attribute = (text: string): string => html(text)[0][1][1];
const content = (text: string): string => html(text)[0][2];

function script(text: string): Reading {
  const drop = (key, value) => (['start', 'end', 'raw'].includes(key) ? undefined : value);
  return JSON.parse(JSON.stringify(parseScript(text, { ecmaVersion: 'latest' }), drop));
}

function style(text: string, context = 'stylesheet'): Reading {
  const nodes: unknown[] = [];
  const tree = css.parse(text, { context, parseValue: true, onParseError: () => {} });
  css.walk(tree, function (node) {
    if (node.type === 'String' || node.type === 'Url') nodes.push([node.type, node.value]);
    else if (!this.declaration || node.type === 'Declaration') nodes.push([node.type, node.property]);
  });
  return nodes;
}

/** What a value cannot do: end its declaration, or fetch. */
function declarations(text: string): Reading {
  const nodes = style(text) as string[][];
  return nodes.filter(([type]) => type !== 'String');
}

function url(text: string): Reading {
  const { protocol, host, pathname, searchParams, hash } = new URL(text, 'http://site.example/');
  return [
    protocol,
    host,
    pathname.split('/').map(decodeURIComponent),
    [...searchParams],
    decodeURIComponent(hash),
  ];
}

function xml(text: string): Reading {
  const events: unknown[] = [];
  const addText = (part: string) =>
    typeof events.at(-1) === 'string' ? events.push(`${events.pop()}${part}`) : events.push(part);
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => events.push([name, Object.entries(attributes)]));
  parser.on('closetag', () => events.push([]));
  parser.on('comment', () => events.push(0));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text).close();
  return events;
}

function events(text: string): Reading {
  const found: unknown[] = [];
  createParser({ onEvent: ({ event, data }) => found.push([event, data]) }).feed(text);
  return found;
}

const withLineFeeds = (text: string) => text.replace(/\r\n?/g, '\n');
const FORMULA = /^(?:\s*[=+@-]|[\t\r])/;
const inCell = (text: string) => (FORMULA.test(`${text}.`) ? `'${text}` : text);
const inHtml = { expected: withLineFeeds };
const CODE = "f('§', `§`, <% json(s) %>) /* § */ // §\n";
const capture = (page: string) => `<% c = capture() { %><b title="§.">§.</b><% } %>${page}`;

const PLACES: Record<string, Place> = {
  text: { page: '<p>§.</p><i>', read: html, ...inHtml },
  attributes: { page: `<p title="§" lang='§' id=§ class=a>`, read: html, ...inHtml, loses: /\r/ },
  textarea: { page: '<textarea>§.</textarea><pre>§.</pre><i>', read: html, ...inHtml },
  comment: { page: '<p><!-- § --><!--[if IE]><a href="§" onclick="§">§<![endif]--></p>', read: html },
  'foreign content': {
    page: '<svg><style/><title>§.</title><text><![CDATA[§.]]></text></svg><p>§.</p>',
    read: html,
    ...inHtml,
  },
  'custom element': { page: '<x-a icon="§" data="§"></x-a>', read: html, ...inHtml },
  'script element': { page: `<script>${CODE}</script>`, read: (body) => script(content(body)) },
  'script in SVG': {
    page: `<svg><script>${CODE}</script></svg>`,
    read: (body) => script(html(body)[0][2][2]),
  },
  handler: { page: `<a onclick="${CODE}">`, read: (body) => script(attribute(body)) },
  'Alpine and Vue': { page: `<a @click="${CODE}">`, read: (body) => script(attribute(body)) },
  'hx-vals': { page: `<a hx-vals='{"a":"§"}'>`, read: (body) => JSON.parse(attribute(body)) },
  'script template': {
    page: '<script type="text/template"><p title="§">§.</p></script>',
    read: (body) => html(content(body)),
    ...inHtml,
  },
  'style string': { page: '<style>a{content:"§"}b{c:d}</style>', read: (body) => style(content(body)) },
  'style value': { page: '<style>a{b:§;c:d}e{f:g}</style>', read: (body) => declarations(content(body)) },
  'style attribute': { page: '<a style="b:§;c:d">', read: (body) => declarations(`a{${attribute(body)}}`) },
  'URL in a style': {
    page: '<style>a{b:url(/i/§.png?q=§)}</style>',
    read: (body) => url(style(content(body)).at(-1)[1]),
  },
  URL: { page: '<a href="/a/§.x/b?q=§&amp;r=1#§.">', read: (body) => url(attribute(body)) },
  'first segment': { page: '<a href="/§/§/b">', read: (body) => url(attribute(body)).slice(0, 2) },
  'after a host': {
    page: '<a href="https://a.example§">',
    read: (body) => [new URL(attribute(body)).hostname],
  },
  'hx-get': { page: '<a hx-get="/a/§.x?q=§">', read: (body) => url(attribute(body)) },
  srcset: {
    page: '<img srcset="/a/§.png 1x, /b.png 2x">',
    read: (body) =>
      attribute(body)
        .split(/[ \t\n\f\r]+/)
        .map(url),
  },
  refresh: { page: '<meta content="0;url=/a?q=§">', read: (body) => url(attribute(body).slice(6)) },
  srcdoc: {
    page: capture('<iframe srcdoc="<% c %>"></iframe>'),
    read: (body) => html(attribute(body)),
    ...inHtml,
  },
  XML: {
    type: 'application/xml',
    page: '<a b="§"><style>§.</style><c><![CDATA[§.§>]]></c><!-- § --></a>',
    read: xml,
  },
  feed: {
    type: 'application/rss+xml',
    page: capture('<description><% c %></description>'),
    read: (body) => html(xml(body)[1]),
    ...inHtml,
  },
  SVG: {
    type: 'image/svg+xml',
    page: `<svg><script>${CODE}</script></svg>`,
    read: (body) => script(xml(body)[2]),
  },
  JavaScript: { type: 'text/javascript', page: `a<b; ${CODE}`, read: script },
  CSS: { type: 'text/css', page: 'a{b:§;c:"§"}e{f:g}', read: declarations },
  JSON: { type: 'application/json', page: '{"a":"§","b":[<% json(s) %>]}', read: JSON.parse },
  CSV: { type: 'text/csv', page: '§.,"§."\n§.,b\n', read: (body) => parseCsv(body), expected: inCell },
  TSV: {
    type: 'text/tab-separated-values',
    page: '§.\tb\nc\t§.\n',
    read: (body) => parseCsv(body, { delimiter: '\t' }),
    expected: inCell,
  },
  iCalendar: {
    type: 'text/calendar',
    page: 'BEGIN:VEVENT\nSUMMARY:§\nLOCATION:a\nEND:VEVENT\n',
    read: ICAL.parse,
    expected: withLineFeeds,
  },
  'iCalendar parameter': {
    type: 'text/calendar',
    page: 'BEGIN:VEVENT\nORGANIZER;CN=a§:mailto:a@b.example\nEND:VEVENT\n',
    read: ICAL.parse,
    expected: withLineFeeds,
    // This parser reads a backslash as an escape in a parameter, where RFC 6868 has none.
    loses: /\\/,
  },
  vCard: {
    type: 'text/vcard',
    page: 'BEGIN:VCARD\nVERSION:4.0\nFN:§\nEND:VCARD\n',
    read: ICAL.parse,
    expected: withLineFeeds,
    // This parser does not unescape a semicolon in vCard 4, though RFC 6350 allows the escape.
    loses: /;/,
  },
  'event stream': {
    type: 'text/event-stream',
    page: 'event: a\ndata:§.\n\ndata: b\n\n',
    read: events,
    expected: withLineFeeds,
  },
  'plain text': { type: 'text/plain', page: '<a href="/§/?q=§" onclick="§">§', read: String },
};

const NAMES = Object.keys(PLACES);
const mapStrings = (reading: Reading, change: (text: string) => string): Reading =>
  JSON.parse(JSON.stringify(reading), (_key, value) => (typeof value === 'string' ? change(value) : value));
const structureOf = (reading: Reading) => mapStrings(reading, () => '');

let strict: TestSite;
let unescaped: TestSite;

beforeAll(async () => {
  const files = Object.values(PLACES).map(({ page, type = 'text/html' }, i) => {
    const set = `setContentType('${type}')`;
    const body = page.replaceAll('§', '<% s %>');
    return [
      `p${i}.tea`,
      `<% template p${i}(String s, String late) if (not late) { ${set} } %>${body}<% ${set}`,
    ];
  });
  strict = await startSite(Object.fromEntries(files), { set: { 'template.strict': 'true' } });
  unescaped = await startSite(Object.fromEntries(files), { set: { 'template.escape': 'none' } });
});

async function check(site: TestSite, name: string) {
  const { read, expected = String, loses } = PLACES[name];
  const get = (s: string, late = '') =>
    site.text(`/p${NAMES.indexOf(name)}?s=${encodeURIComponent(s)}${late}`);
  const marked = read(await get(MARK));
  await fc.assert(
    fc.asyncProperty(texts, controls, async (text, control) => {
      const s = text + control;
      const body = await get(s);
      expect(await get(s, '&late=yes')).toBe(body);
      const reading = read(body);
      expect(structureOf(reading)).toEqual(structureOf(marked));
      if (control || loses?.test(s)) return;
      expect(mapStrings(reading, String)).toEqual(
        mapStrings(marked, (each) => each.replaceAll(MARK, () => expected(s))),
      );
    }),
    site === unescaped ? { seed: 15, numRuns: 1000, endOnFailure: true } : { seed: 15, numRuns: RUNS },
  );
}

test.each(NAMES)(
  '%s: data adds no structure and reads back equal, wherever the type is set',
  (name) => check(strict, name),
  120_000,
);

// Without escaping, the quotes of JSON or of a captured block break three of these pages for any data.
const NO_CONTROL = ['handler', 'Alpine and Vue', 'srcdoc', 'plain text'];

test.each(NAMES.filter((name) => !NO_CONTROL.includes(name)))(
  '%s: the same check fails without escaping',
  (name) => expect(check(unescaped, name)).rejects.toThrow('Property failed'),
);
