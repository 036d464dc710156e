import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const text = (html: string) => `%>${html.replaceAll('§', '<% s %>')}`;
const ATTACK = `<a "b" 'c'>&`;
const ESCAPED = '&lt;a &quot;b&quot; &#39;c&#39;&gt;&amp;';

describe('data is escaped for where it lands', () => {
  test.each([
    ['<p>§</p>', ATTACK, `<p>${ESCAPED}</p>`],
    ['<p>§</p>', `é€😀${'x'.repeat(300)}<`, `<p>é€😀${'x'.repeat(300)}&lt;</p>`],
    ['<p title="§">', ATTACK, `<p title="${ESCAPED}">`],
    ["<p title='§'>", ATTACK, `<p title='${ESCAPED}'>`],
    ['<p title=§>', 'a b=`c`', '<p title=a&#32;b&#61;&#96;c&#96;>'],
    ['<p title=§ id=x>', '', '<p title="" id=x>'],
    ['<p title=§px>', '', '<p title=px>'],
    ['<textarea><b §></textarea>', '</textarea>', '<textarea><b &lt;/textarea&gt;></textarea>'],
    ['<title></§></title>', 'title', '<title></&#116;itle></title>'],
    ['<!-- §> -->', '2020-01--', '<!-- 2020-01-&#45;> -->'],
    ['<a href="§">', 'https://a.example/?b=1&c=2', '<a href="https://a.example/?b=1&amp;c=2">'],
    ['<a href="§">', 'mailto:a@b.example', '<a href="mailto:a@b.example">'],
    ['<a href="§">', '../a:b', '<a href="../a:b">'],
    ['<a HREF = "§">', 'JavaScript:alert(1)', '<a HREF = "about:invalid#blocked">'],
    ['<a href=" §">', '\x01 java\tscript:alert(1)', '<a href=" about:invalid#blocked">'],
    ['<img src=§>', 'data:text/html,x', '<img src=about:invalid#blocked>'],
    ['<a href="java§">', 'script:x', '<a href="javascript%3Ax">'],
    ['<a href="§://x">', 'javascript', '<a href="javascript%3A//x">'],
    ['<a href="§://x">', 'https', '<a href="https://x">'],
    ['<a href="/§">', '/evil.example', '<a href="/%2Fevil.example">'],
    ['<a href="/tea/§">', 'a/b"', '<a href="/tea/a/b&quot;">'],
    ['<a href="/s?q=§#§">', "a&b=c d'é", '<a href="/s?q=a%26b%3Dc%20d%27%C3%A9#a%26b%3Dc%20d%27%C3%A9">'],
    ['<img srcset="/i?n=§ 1x, § 2x">', 'a:b', '<img srcset="/i?n=a%3Ab 1x, about:invalid#blocked 2x">'],
    ['<script>a = §</script>', '-1.50', '<script>a = -1.50</script>'],
    ['<script>a = §</script>', '1.e', '<script>a = 1\\u002ee</script>'],
    ['<script><!-§</script>', '-1', '<script><!-\\u002d1</script>'],
    ['<a href="/s?q=§">', '\ud800', '<a href="/s?q=%EF%BF%BD">'],
    [`<a href="javascript:go('§')">`, "%27'", `<a href="javascript:go('\\u002527\\u0027')">`],
    [`<a onclick="go('§')">`, `'"`, `<a onclick="go('\\u0027\\u0022')">`],
    [`<a onclick='go("&§")'>`, 'quot', `<a onclick='go("&\\u0071uot")'>`],
    [
      '<script>a = `§`</script>§',
      '${x}</',
      '<script>a = `\\u0024\\u007bx\\u007d\\u003c\\u002f`</script>${x}&lt;/',
    ],
    ['<script>a = §</script>', 'alert(1)', '<script>a = alert\\u00281\\u0029</script>'],
    ['<script><!--<script></script>§--></script>', '.', '<script><!--<script></script>\\u002e--></script>'],
    ['<style>a { color: § }</style>', '#f00;}</', '<style>a { color: #f00\\3b \\7d \\3c \\2f  }</style>'],
    ['<p style="width: §">', '1.5em;x:url(y)', '<p style="width: 1.5em\\3b x\\3a url\\28 y\\29 ">'],
  ])('%s with %j', async (html, s, expected) => {
    expect(await runner.render(text(html), { s })).toBe(expected);
  });

  test('numbers stay numbers in a script, unless a format has written them', async () => {
    const page = "'<script>f(' (-1.5) ',' 2L ');' numberFormat('0 kg'); 3 '</script>'";
    expect(await runner.render(page)).toBe('<script>f(-1.5,2);3\\u0020kg</script>');
  });

  test('so do plain formatted numbers, and lists of numbers', async () => {
    const page = "numberFormat('0.00') '<script>f(' 1.5 ',' getPlayers()*.average ')</script>'";
    expect(await runner.render(page)).toBe('<script>f(1.50,[0.5, 2.0, 1.25])</script>');
  });

  test('a long text is escaped as a short one is', async () => {
    const s = '😀<'.repeat(50_000);
    expect(await runner.render(text('§<a href="?§">'), { s })).toBe(
      `${'😀&lt;'.repeat(50_000)}<a href="?${encodeURIComponent(s)}">`,
    );
  });

  test('json gives a value to a script, and text to anything else', async () => {
    const s = `</script>"`;
    const page = text(
      `<script>f(<% json(#(s, 1)) %>)</script><p data-x="<% json(s) %>" onclick="f(<% json('a') %>)">`,
    );
    expect(await runner.render(page, { s })).toBe(
      '<script>f(["\\u003c\\u002fscript\\u003e\\u0022",1])</script>' +
        '<p data-x="&quot;\\u003c/script\\u003e\\&quot;&quot;" onclick="f(&quot;a&quot;)">',
    );
  });
});

describe('markup keeps its status, and data is escaped exactly once', () => {
  const others = {
    frame:
      '<% template frame(String title) { ... } %><h1 title="<% title %>"><% title %></h1><a href="?q=<% ... %>">',
    link: "<% template link(String q) '/s?q=' & q",
    open: `<% template open() '<a href="';`,
    any: '<% template any(Object o) o',
  };

  test.each([
    ['literals', `'<a title="' s '">'`, '<a title="&lt;&amp;">'],
    ['a variable', "x = '<b>' & s & '</b>'; x x", '<b>&lt;&amp;</b><b>&lt;&amp;</b>'],
    ['a loop', "x = ''; foreach (i in 1..2) { x = x & '<i>' & s } x", '<i>&lt;&amp;<i>&lt;&amp;'],
    ['a conditional', "(s ? '<b>' & s : s) (noString() ?: '<i>') (s ? '<u>' : 1)", '<b>&lt;&amp;<i><u>'],
    ['a return value', `'<a href="' call link(s) '">' call link(s)`, '<a href="/s?q=%3C%26">/s?q=&lt;&amp;'],
    [
      'a layout',
      "call frame('&copy;' & s) { s } '.'",
      '<h1 title="&copy;&lt;&amp;">&copy;&lt;&amp;</h1><a href="?q=%3C%26">.',
    ],
    ['a callee that leaves a tag open', `call open() '?' s '">'`, '<a href="?%3C%26">'],
    ['an Object parameter', "call any('<b>' & s)", '<b>&lt;&amp;'],
    ['a cast', "define Object o = '<b>' & s; t = o as String; t", '<b>&lt;&amp;'],
    ['capture', `x = capture() { '&amp;' s } x '<a href="?' x '">'`, '&amp;&lt;&amp;<a href="?&amp;%3C%26">'],
    ["an application's capture", `x = captured() { s } '<a href="?' x '">'`, '<a href="?%3C%26">'],
    ['raw', 'raw(s)', '<&'],
    ['Html', "bold('x') & s", '<b>x</b>&lt;&amp;'],
    ['an Html parameter', "boxed('<i>' & s)", '<div><i>&lt;&amp;</div>'],
    ['raw markup that opens a script', "raw('<scr' & 'ipt>') s", '<script>\\u003c\\u0026'],
  ])('through %s', async (_name, source, expected) => {
    expect(await runner.render(source, { s: '<&', others })).toBe(expected);
  });

  test.each([
    ['a function', "trim('<b>')", '&lt;b&gt;'],
    ['an array', "#('<b>')[0]", '&lt;b&gt;'],
    ['a printed collection', "##('<': #('>'))", '{&lt;=[&gt;]}'],
    ['a bean', "account('<b>')", '&lt;b&gt;'],
    ['the null format', "nullFormat('<b>') null", '&lt;b&gt;'],
    ['a date format', `dateFormat("'<b>'") dateAt(0)`, '&lt;b&gt;'],
    ['a number format', "numberFormat('<0>') 1 ' ' 1.5", '&lt;1&gt; &lt;2&gt;'],
    ['a value that breaks its declared type', "notReallyInt('<b>')", '&lt;b&gt;'],
    ['JSON that imitates Html', `parsed('{"__html": true, "markup": "<b>"}')`, '[object Object]'],
  ])('but is data after %s', async (_name, source, expected) => {
    expect(await runner.render(source)).toBe(expected);
  });
});

test('a response that is not markup gets its data back as it was', async () => {
  const page = text('§ <a href="§" title=<% "" %> onclick="§"><% 1.5 %>é');
  const s = 'javascript:"<é>';
  expect(await runner.render(page, { s, contentType: 'text/plain' })).toBe(
    await runner.render(page, { s, escape: 'none' }),
  );
});

describe('where safety cannot be shown', () => {
  const others = {
    attributes: `<% template attributes(String a) ' ' a`,
    frame: "<% template frame() { ... } '<p ' ... '>'",
  };

  test.each([
    ["'<' s '>'", 'unsafe-data', 'a tag name'],
    ["'</' s '>'", 'unsafe-data', 'a tag name'],
    ["'<h' s '>'", 'unsafe-data', 'a tag name'],
    ["'<p ' s '=1>'", 'unsafe-data', 'an attribute name'],
    ["x = '<p on' & s; x '=1>'", 'unsafe-data', 'an attribute name'],
    ["x = capture() { s } '<p ' x '>'", 'unsafe-data', 'an attribute name'],
    ["'<p ' json(s) '>'", 'unsafe-data', 'an attribute name'],
    [`'<iframe srcdoc="' s '">'`, 'unsafe-data', 'srcdoc'],
    ["'<p' call attributes(s) '>'", 'unsafe-data', 'an attribute name'],
    ['call frame() { s }', 'unsafe-data', 'an attribute name'],
    ["if (s) { '<script>' } s", 'unbalanced-markup', 'in a <script> element'],
    [`x = s ? '<a href="' : ''; x s`, 'unbalanced-markup', 'in an attribute value'],
    [`foreach (i in 1..2) { '<a title="' }`, 'unbalanced-markup', 'in an attribute value'],
    [`foreach (i in 1..2) { '<a'; if (s) { break } '>' }`, 'unbalanced-markup', 'inside a tag'],
  ])('%s does not compile', (source, code, detail) => {
    expect(runner.diagnose(source, { others })).toMatchObject([
      { file: 'page.tea', code, message: expect.stringContaining(detail) },
    ]);
    expect(runner.diagnose(source, { others, escape: 'none' })).toEqual([]);
  });

  test.each([
    ["'<option ' (s ? 'selected' : '') '>'", '<option selected>'],
    [`'<a'; if (s) { ' title="' s '"' } '>'`, '<a title="x">'],
    [`if (s) { '<a href="/a' } else { '<a href="/b?' } s '">'`, '<a href="/ax">'],
    ["t = s ? 'h1' : 'h2'; '<' t '>' s '</' t '>'", '<h1>x</h1>'],
    ["n = 2; '<h' n '>'", '<h2>'],
    ["'<p' call attributes('hidden') '>'", '<p hidden>'],
    ["'1 < ' s", '1 < x'],
    ["n = 2; '1<' n ' ' s", '1<2 x'],
  ])('but %s is fine', async (source, expected) => {
    expect(await runner.render(source, { s: 'x', others })).toBe(expected);
  });

  test('a layout is followed again for a block that ends somewhere else', () => {
    const others = { frame: "<% template frame(String t) { ... } '<p>' ... t" };
    const page = `call frame(s) { 'a' } call frame(s) { '<b' } '>'`;
    expect(runner.diagnose(page, { others })).toMatchObject([{ code: 'unsafe-data', column: 55 }]);
  });

  test('a template is followed again for an argument that ends somewhere else, or is data', () => {
    const others = {
      pair: '<% template pair(String a, String b) a b;',
      tag: "<% template tag(String t) '<' t '>';",
    };
    const codesOf = (page) => runner.diagnose(page, { others, private: ['tag'] }).map(({ code }) => code);
    expect(codesOf("call pair('<b>', s) call pair('<i>', s)")).toEqual([]);
    expect(codesOf("call pair('<b>', s) call pair('<', s) '>'")).toEqual(['unsafe-data']);
    expect(codesOf("call tag('x') call tag(s)")).toEqual(['unsafe-data']);
  });

  test("a call's error names the place in the callee", () => {
    const tag = { others: { tag: "<% template tag(String name)\n\n'<' name '>'" }, private: ['tag'] };
    expect(runner.diagnose("call tag('b')", tag)).toEqual([]);
    expect(runner.diagnose('\ncall tag(s)', tag)).toMatchObject([
      { file: 'page.tea', line: 2, message: expect.stringContaining('tag.tea:3') },
    ]);
  });

  test('what the compiler cannot see is refused when the page runs', async () => {
    const fault = await runner.fault("raw('<p ') s '>'", { s: 'onclick=x' });
    expect(fault.message).toBe('data cannot be printed as an attribute name, after "<p "');
  });
});

describe('a literal whose markup is about to be escaped', () => {
  test.each([
    "replace(s, '\\n', '<br>')",
    "join(#('a'), '<li>')",
    "x = '<b>' & s; trim(x)",
    "m = ##('k': '<b>x</b>')",
    "nullFormat('&nbsp;')",
    "x = capture() { if (s) { '<b>' } } trim(x)",
    "ok = add(createArrayList(), '<hr>')",
  ])('is warned of in %s', (source) => {
    expect(runner.diagnose(source)).toMatchObject([{ severity: 'warning', code: 'escaped-markup' }]);
  });

  test.each([
    "s.contains('<b>')",
    "replace(s, '<b>', '')",
    "raw(replace('a', 'a', '<br>'))",
    "boxed('<b>')",
    "'<p>' x = capture() { s } trim(x)",
    "trim('a < b')",
  ])('is not in %s', (source) => expect(runner.diagnose(source)).toEqual([]));
});
