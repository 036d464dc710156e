import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';
import path from 'node:path';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner({}, path.join(__dirname, 'typed-site'))));

const others = {
  goal: '<% template goal(Goal g) g.minute',
  event: "<% template event(Event e) if (e.kind == 'swap') { e.replaces }",
  badge: '<% template badge(Status s) s',
  picture: '<% template picture(Image i) i.url',
  headline: '<% template headline(Headline h) h.title',
  titles: '<% template titles(Stories all) all*.title',
  missing: '<% template missing() sendError(404)',
  find: "<% template find() lookUp('Full')",
};

/** Each row compiles without a finding, and prints its text. */
function sound(rows: [source: string, body: string][]) {
  test.each(rows)('%s', async (source, body) => {
    expect(runner.diagnose(source, { others })).toEqual([]);
    expect(await runner.render(source, { others, escape: 'none' })).toBe(body);
  });
}

/** Each row earns one diagnostic, whose message holds the text. */
function reported(code: string, rows: [source: string, text: string][]) {
  test.each(rows)(`${code}: %s`, (source, text) => {
    expect(runner.diagnose(source, { others })).toMatchObject([
      { code, message: expect.stringContaining(text) },
    ]);
  });
}

const each = (body: string) => `foreach (e in events()) { ${body} }`;

describe('unions', () => {
  sound([
    [each("e isa Goal ? 'G' : e isa Card ? 'C' : 'S'"), 'GCS'],
    [each("e isa Timed ? e.minute : '-'"), '940-'],
    ["define Object o = stray() o isa Story ? 'yes' : 'no'", 'yes'],
    [each("if (e.kind == 'goal') { e.detail.foot } else if ('swap' == e.kind) { e.detail + 1 }"), 'left8'],
    [each("if (e.kind != 'swap') { e.minute } else { e.replaces }"), '940D'],
    [each("e.kind == 'swap' ? e.replaces : e.minute"), '940D'],
    [each("if (e.kind == 'goal' and e.detail.foot == 'left') { 'L' }"), 'L'],
    [each("if (e.kind == 'swap' or e.minute > 10) { e.player }"), 'BC'],
    [each("if (e.kind == 'goal' or e.kind == 'red') { minuteOf(e) }"), '940'],
    [each("if (e.kind != 'swap') { continue } e.replaces"), 'D'],
    [each("if (not (e.kind != 'swap')) { break } e.minute"), '940'],
    [each('if (not (e isa Goal)) { continue } e.detail.foot'), 'left'],
    [each("if (e isa Swap) { '-' } else { e.minute }"), '940-'],
    [each("if (e.getKind() == 'goal') { scorer(e) call goal(e) }"), 'A9'],
    [each('call event(e)'), 'D'],
    [each("isSwap = e.kind == 'swap' if (isSwap) { e.replaces }"), 'D'],
    ["all = events() if (all[2].kind == 'swap') { all[2].replaces }", 'D'],
    ['foreach (t in tiles()) { t.shape == Shape.Round ? t.radius : t.side }', '12'],
    ['r = reply() r.status == 200 ? r.text : r.path', '/x'],
    ['r = load() r.ok ? r.value.title : r.reason', 'Full'],
    ['r = load() if (r.ok == false) { r.reason } else { r.value.title }', 'Full'],
    ['f = fetched() if (f.error) { f.error.message } else { f.data.title }', 'Full'],
    ["w = width() if (w != 'auto') { w * 2 }", '8'],
    ['b = byline() b isa String ? b.length : b.title', 'Full'],
  ]);
  reported('unknown-member', [
    [each('e.replaces'), "if (x.kind == 'swap')"],
    [each("if (e.kind == 'goal') { e.replaces }"), '`Goal` has no property'],
    [each("if (e.kind == 'swap' or e.player) { e.replaces }"), 'Only some'],
    ["e = events()[2] if (e.kind == 'swap') { e = events()[0] e.replaces }", 'Only some'],
    [
      "e = events()[2] if (e.kind == 'swap') { foreach (i in 1..2) { e.replaces e = events()[0] } }",
      'Only some',
    ],
    ['story().image?.ulr', '`Image` has no property `ulr`. Did you mean `url`?'],
    ['story().image?.credit?.nme', '`Image$credit`'],
  ]);
});

describe('literals', () => {
  sound([
    [
      "label('home') labels(#('home', 'search')) icon('up') icon('down') open('any')",
      'homehome+searchupdownany',
    ],
    ["k = story().status foreach (i in 1..2) { if (k == 'other') { 'x' } k = 'other' }", 'x'],
    ["k = s ? story().status : 'none' k == 'none'", 'true'],
    ["lookUp('?')?.stars == 0", 'true'],
    ["call badge('live') counts()['draft']", 'live1'],
  ]);
  reported('impossible-literal', [
    ["label(s ? 'home' : 'serch')", "Did you mean `'search'`?"],
    ["labels(#('home', 'hme'))", "`'home'`"],
    ["icon('left')", "`'down'`, `'up'`"],
    ["'lvie' != story().status", "Did you mean `'live'`?"],
    ['story().stars == 4', '`1`, `2`, `3`'],
    ["width() == 'atuo'", "`'auto'`"],
    ["call badge('daft')", "Did you mean `'draft'`?"],
    ["define Status x = 'daft'", "`'draft'`"],
    ["counts()['lve']", "`'live'`"],
    ["first(stories()).status == 'lve'", "`'live'`"],
    ["first(shapes()) == 'x' or shapes()[0] == 'square'", "Did you mean `'Square'`?"],
  ]);
});

describe('null', () => {
  const x = "x = lookUp('Full') ";
  sound([
    [`${x} if (x) { x.title }`, 'Full'],
    [`${x} x != null and x.image != null ? x.image.url : ''`, '/a.png'],
    [`${x} x == null or x.title == ''`, 'false'],
    [`${x} if (x?.image?.credit) { x.image.credit.name }`, 'Ada'],
    [`${x} if (x?.status == 'live') { x.title }`, 'Full'],
    [`${x} if (x?.tags?.length > 0) { x.tags[0] }`, 'tea'],
    [`${x} if (x?.tags?.length == 0) { '-' } else { x.tags[0] }`, 'tea'],
    [`${x} if (not x) { x = story() } x.title`, 'Full'],
    [`${x} if (not x) { sendError(404) } x.title`, 'Full'],
    [`${x} if (not x) { notFound() } x.title`, 'Full'],
    [`${x} if (not x) { call missing() } x.title`, 'Full'],
    [`${x} (x ?: story()).title`, 'Full'],
    [`${x} foreach (i in 1..3) { if (not x) { break } x.title x = x.next }`, 'FullPlain'],
    [`${x} if (x) { foreach (i in 1..2) { x.title x = story() } }`, 'FullFull'],
    ['x = story() if (x.getImage()) { x.image.url }', '/a.png'],
    ['if (story().image) { story().image.url }', '/a.png'],
    ['x = story() foreach (t in x.tags) { t x.tags.length }', 'tea1'],
    ['foreach (x in slots()) { if (x == null) { continue } x.title }', 'Full'],
    ['x = null foreach (y in stories()) { x = y } x.title', 'Plain'],
    ["s?.length ##('a': 'b')['a'].length", '01'],
  ]);
  reported('may-be-null', [
    [`${x} x.title`, '`x` may be null'],
    [`${x} x?.image.url`, '`x?.image` may be null'],
    [`${x} if (x) { } x.title`, '?.'],
    [`${x} if (x or s) { x.title }`, '?.'],
    [`${x} if (x?.status != 'live') { x.title }`, '?.'],
    [`${x} if (x?.tags?.length < 3) { x.title }`, '?.'],
    [`${x} if (x) { x = x.next x.title }`, '?.'],
    [`${x} ok = x != null x = lookUp('') if (ok) { x.title }`, '?.'],
    ['x = story() foreach (i in 1..3) { x.title x = x?.next }', '?.'],
    ['x = story() if (x.image) { x = stories()[1] x.image.url }', '`x.image`'],
    ['story().tags[0]', '?['],
    ['foreach (x in slots()) { x.title }', '?.'],
    ['x = call find() x.title', '?.'],
    ['firstOrNull(stories()).title', '?.'],
    ['paginate(stories()).last.title', '?.'],
  ]);
});

describe('type parameters and tuples', () => {
  sound([
    ['first(stories()).title firstOrNull(stories())?.title', 'FullFull'],
    ["first(#(1, 2)) + 1 ' ' first(#(2.0)) / 4 ' ' first(shapes()).name()", '2 0.5 Square'],
    ['longest(stories()).status', 'draft'],
    ['foreach (x in paginate(stories()).items) { x.title }', 'FullPlain'],
    ['h = halves(stories()) h.head.title h.rest.items[0].title', 'FullPlain'],
    ['foreach (x in first(#(stories()))) { x.title }', 'FullPlain'],
    ['subList(stories(), 1, 2)*.title mergeLists(stories(), stories())[3].title', '[Plain]Plain'],
    ['toArray(stories())[0].title cloneList(stories()).get(1).title', 'FullPlain'],
    ["foreach (x in byTitle().values()) { x.title } byTitle().get('Full').stars + 1", 'Full4'],
    ["foreach (e in events().subList(0, 1)) { if (e.kind == 'goal') { call goal(e) } }", '9'],
    ['t = tuple() t[0].length t[1].title t[2] / 2 t[4].name()', '1Full1.5Round'],
    // These had a meaning while the result was only an `Object`.
    ["if (first(#(''))) { 'true' } x = first(stories()) x isa String", 'truefalse'],
    ["all = cloneList(stories()) ok = add(all, 'text') all[2]", 'text'],
    ['x = stories() foreach (i in 1..2) { x = #(x, story().image) } x != null', 'true'],
  ]);
  reported('unknown-member', [
    ['first(stories()).titel', '`Story` has no property `titel`. Did you mean `title`?'],
    ['x = first(stories()) foreach (i in 1..2) { x.title x = i }', 'Only some'],
    ['i = 1 tuple()[i].title', 'Only some'],
  ]);
});

describe('names and shapes', () => {
  sound([
    ['x = story() if (x.image) { call picture(x.image) }', '/a.png'],
    ['call headline(row()) call titles(stories())', 'Row[Full, Plain]'],
  ]);
  reported('wrong-arguments', [['call picture(row())', 'needs `Image`']]);
  reported('unknown-type', [['define Stauts x', 'Did you mean `Status`?']]);
});

describe('map literals', () => {
  sound([
    ["list(##('order': 'new', 'limit': 3, 'ratio': 0.5))", '{"order":"new","limit":3,"ratio":0.5}'],
    ["list(##('order': 'old', 'limit': null, 'shape': Shape.Round))", '{"order":"old","shape":"round"}'],
    [
      "list(##('order': 'new', 'range': ##('from': 1, 'to': null), 'labels': ##('a': 'b')))",
      '{"order":"new","range":{"from":1,"to":null},"labels":{"a":"b"}}',
    ],
    ["log(#(##('kind': 'swap', 'player': 'A', 'replaces': 'B', 'detail': 1)))", 'swap'],
    ["call headline(##('title': 'Made'))", 'Made'],
    ["define Options o = ##('order': 'new', 'shape': Shape.Round) o.shape", 'Round'],
  ]);
  reported('wrong-property', [
    ["list(##('limit': 1))", 'needs `order`'],
    ["list(##('order': 'new', 'limit': 'ten'))", '`limit` must be `Integer`, not `String`'],
    ["list(##('order': null))", 'not `null`'],
    ["list(##('order': 'new', 'order': 'old'))", 'twice'],
    ["list(##('order': 'new', 'range': ##('from': 1, 'to': 2, 'step': 1)))", 'It has `from`, `to`'],
    ["call event(##('kind': 'swap', 'player': 'A', 'detail': 1))", '`Swap` needs `replaces`'],
  ]);
  reported('impossible-literal', [["list(##('order': 'nwe'))", "`'new'`"]]);
  reported('no-matching-overload', [["list(##(s: 'new'))", 'Nothing fits']]);
});

describe('printing', () => {
  sound([["price() ' ' failure() ' ' shapes();", '£2.50 Error: late [Square]']]);
  reported('object-as-text', [
    ['story();', '`.title`'],
    ["'Read ' story()", '`Story`'],
    ["x = 'a' & story()", '`Story`'],
    ['toUpperCase(story())', '`Story`'],
    ['stories();', 'foreach'],
    ['first(events());', '[object Object]'],
  ]);
});

describe('habits from JavaScript', () => {
  test.each([
    ["s ?? 'none'", '`a ?: b`'],
    ['for (x of stories()) { }', '`foreach (x in items)`'],
    ['for (const x of stories()) { }', '`foreach (x in items)`'],
    ['for (let i = 0; i < 3; i++) { }', '`foreach (i in 1..n)`'],
    ['foreach (x of stories()) { }', '`foreach (x in items)`'],
    ['s.slice(1)', '`.substring(from, to)`'],
    ['stories().slice(0, 1)', '`subList('],
    ["s.includes('a')", '`.contains('],
    ['stories().map(x => x.title)', '`items*.name`'],
    ['stories().filter((x) => x.title)', '`foreach'],
    ['`Hello, ${s}`', '`&`'],
    ['%>Hello, ${s}', '`<% s %>`'],
    ['JSON.stringify(s)', '`json(value)`'],
    ['story().stars.toFixed(1)', '`numberFormat('],
  ])('%s', (source, advice) => {
    const errors = runner.diagnose(source).map(({ message }) => message);
    expect(errors.find((message) => !message.includes('++'))).toContain(advice);
  });
  sound([['%><script>f(`${s}`)</script>', '<script>f(`${s}`)</script>']]);
});
