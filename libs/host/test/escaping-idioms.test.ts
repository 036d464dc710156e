// What authors write, in a lenient site and in a strict one. `§` prints the parameter `s`, and `¶` prints `t`.

import { type TestSite, startSite } from '@samovar/testing/hosted-site';

type Row = [page: string, data: string | [s: string, t: string], lenient: string, strict?: string];

const as = (type: string, page: string) => `<% setContentType('${type}') %>${page}`;
const captured = (block: string, page: string) => `<% c = capture() { %>${block}<% } %>${page}`;
const german = (page: string) => `<% setLocale('de', 'DE') %>${page}`;

/** The expected text of a page that a strict site does not compile. */
const LENIENT_ONLY = 'does not compile';

const GROUPS: Record<string, Row[]> = {
  hosts: [
    ['<a href="/§/¶">', ['', 'a.example'], '<a href="/./a.example">'],
    ['<a href="§/¶">', ['/', 'a.example'], '<a href="/./a.example">'],
    ['<a href="§/x">', 'https://cdn.example', '<a href="https://cdn.example/x">'],
    ['<a href="https://a.example§">', '@b.example', '<a href="https://a.example/@b.example">'],
    ['<a href="https://a.example§">', '.b.example', '<a href="https://a.example/.b.example">'],
    ['<a href="https://a.example§">', '/x?y=1', '<a href="https://a.example/x?y=1">'],
    ['<a href="https://a.example§/x">', ':8080', '<a href="https://a.example:8080/x">'],
    ['<a href="§¶">', ['https://a.example', '@b.example'], '<a href="https://a.example/@b.example">'],
    ['<a href="//§.a.example/">', 'b.example/', '<a href="//b.example%2F.a.example/">'],
    ['<a href="//§.a.example/">', 'eu.shop', '<a href="//eu.shop.a.example/">'],
    ['<a href="https://§/x">', 'a.example:81', '<a href="https://a.example:81/x">'],
    ['<a href="https://a.example:§/">', '1@b.example', '<a href="https://a.example:1%40b.example/">'],
    ['<p style="background:url(/§/¶)">', ['', 'a.example'], '<p style="background:url(/./a.example)">'],
  ],
  paths: [
    ['<a href="/t/§/feed">', 'C# 100%?', '<a href="/t/C%23%20100%25%3F/feed">'],
    ['<a href="/t/§/feed">', 'a/b%20c', '<a href="/t/a/b%20c/feed">', '<a href="/t/a%2Fb%2520c/feed">'],
    ['<a href="/t/§/feed">', '../../x', '<a href="/t/..%2F..%2Fx/feed">'],
    ['<a href="/t/§/feed">', '..', '<a href="/t/%252E%252E/feed">'],
    ['<a href="/t/§?p=2">', 'C#', '<a href="/t/C%23?p=2">'],
    ['<a href="/t/§">', '../a?b#c', '<a href="/t/../a?b#c">', '<a href="/t/..%2Fa%3Fb%23c">'],
    ['<a href="/t/§">', '100%', '<a href="/t/100%25">'],
    ['<a href=/t/§>', 'чай', '<a href=/t/чай>'],
    ['<a href="/shop§">', '/a/b?c=1', '<a href="/shop/a/b?c=1">'],
    ['<a href="/t/<% encodePathSegment(s) %>/x">', 'é/ #', '<a href="/t/%C3%A9%2F%20%23/x">'],
    [
      '<a href="mailto:§?subject=¶">',
      ['a+b@c.example?bcc=d', 'x y'],
      '<a href="mailto:a+b@c.example%3Fbcc=d?subject=x%20y">',
    ],
  ],
  queries: [
    ['<a href="/l?§">', 'a=1&b=c+d%21', '<a href="/l?a=1&amp;b=c+d%21">'],
    ['<a href="/l?p=2&amp;§">', 'a=1#x', '<a href="/l?p=2&amp;a=1%23x">'],
    ['<a href="/l?§=1">', 'a=1&b', '<a href="/l?a%3D1%26b=1">'],
    ['<a href="/l?next=/x?§">', 'a=1&b=2', '<a href="/l?next=/x?a%3D1%26b%3D2">'],
    [
      '<meta content="5; URL=/f?q=§" http-equiv="refresh">',
      'a&b',
      '<meta content="5; URL=/f?q=a%26b" http-equiv="refresh">',
    ],
    ['<meta content="0;url=§">', 'javascript:f()', '<meta content="0;url=about:invalid#blocked">'],
    ['<meta content="§;url=/a">', '0;url=//b', '<meta content="0%3Burl%3D%2F%2Fb;url=/a">'],
    ['<meta property="og:url" content="§">', 'app:a?b&c', '<meta property="og:url" content="app:a?b&amp;c">'],
  ],
  'schemes and images': [
    ['<a href="§">', 'sms:+123', '<a href="sms:+123">'],
    ['<img src="§">', 'cid:logo@a', '<img src="cid:logo@a">'],
    ['<a href="§://orders">', 'teashop', '<a href="teashop://orders">'],
    ['<a href="§">', 'other:x', '<a href="about:invalid#blocked">'],
    ['<a href="§">', 'data:image/png;base64,AA', '<a href="about:invalid#blocked">'],
    ['<iframe src="§"></iframe>', 'data:image/svg+xml,x', '<iframe src="about:invalid#blocked"></iframe>'],
    ['<video poster="§">', 'data:image/webp;base64,A+/=', '<video poster="data:image/webp;base64,A+/=">'],
    ['<img src="data:image/png;base64,§">', 'A+/=', '<img src="data:image/png;base64,A+/=">'],
    [
      '<iframe src="data:text/html,§">',
      '<b>',
      '<iframe src="data:text/html,%26lt%3Bb%26gt%3B">',
      LENIENT_ONLY,
    ],
    ['<img srcset="/i/§ 1x, ¶ 2x">', ['a b.png', 'c d.png'], '<img srcset="/i/a%20b.png 1x, c%20d.png 2x">'],
    ['<img srcset="§">', 'a.png 1x, b.png 2x', '<img srcset="a.png 1x, b.png 2x">'],
    ['<img srcset="§">', 'my tea.png', '<img srcset="my%20tea.png">'],
    ['<img srcset="a.png, § 2x">', 'x:y', '<img srcset="a.png, about:invalid#blocked 2x">'],
    [
      '<x-link href="§" data="¶">',
      ['javascript:f()', 'a:b'],
      '<x-link href="about:invalid#blocked" data="a:b">',
    ],
    ['<x-a src="§" on-label="¶">', ['asset:a', 'a b'], '<x-a src="asset:a" on-label="a b">'],
  ],
  svg: [
    [
      '<svg><animate values="#f00;§" attributeName="fill"/>',
      'rgb(1,2,3)',
      '<svg><animate values="#f00;rgb(1,2,3)" attributeName="fill"/>',
    ],
    [
      '<svg><set to="§" attributeName="href"/>',
      'javascript:f()',
      '<svg><set to="javascript%3Af()" attributeName="href"/>',
    ],
    ['<svg><script/><title/></svg>§', 'a:b', '<svg><script/><title/></svg>a:b'],
    ['<svg><style>a{b:§}</style>§</svg>', '}', '<svg><style>a{b:\\7d }</style>}</svg>'],
    ['<svg><title><a href="§">', 'x:y', '<svg><title><a href="about:invalid#blocked">'],
    ['<svg><foreignObject><style/>§', ':', '<svg><foreignObject><style/>\\3a '],
    ['<svg><p><style/>§', ':', '<svg><p><style/>\\3a '],
    ['<svg><text><![CDATA[§]]>', 'a & b', '<svg><text><![CDATA[a & b]]>'],
    [as('image/svg+xml', `<svg onload="f('§')"><style/>§`), "'", `<svg onload="f('\\u0027')"><style/>&#39;`],
  ],
  scripts: [
    ['<script>f([0, §], §)</script>', '1,2', '<script>f([0, 1,2], 1\\u002c2)</script>'],
    [
      '<script type="text/x-handlebars"><a href="?§">§</script>',
      '{{a}} b',
      '<script type="text/x-handlebars"><a href="?%7B%7Ba%7D%7D%20b">&#123;&#123;a&#125;&#125; b</script>',
    ],
    [
      '<script type="application/ld+json">"§"</script>',
      '<',
      '<script type="application/ld+json">"\\u003c"</script>',
    ],
    [
      `<!--[if IE]><script>f('§')</script><![endif]-->§`,
      "'",
      "<!--[if IE]><script>f('\\u0027')</script><![endif]-->&#39;",
    ],
    [
      '<!--[if mso]><a href="§"><![endif]-->',
      'x:y',
      '<!--[if mso]><a href="about:invalid#blocked"><![endif]-->',
    ],
    [as('application/javascript', '§("¶")'), ['$.cb_1', '"'], '$.cb_1("\\u0022")'],
    [
      `<a @click.stop="f('§')" :title="'§'" v-if="a == '§'">`,
      "'",
      `<a @click.stop="f('\\u0027')" :title="'\\u0027'" v-if="a == '\\u0027'">`,
    ],
    [
      `<a data-hx-on-click="f('§')" x-ref="a-§">`,
      'b c',
      `<a data-hx-on-click="f('b\\u0020c')" x-ref="a-b c">`,
    ],
    ['<a :data="§" x-data="<% json(#(s)) %>">', '[1]', '<a :data="[1]" x-data="[&quot;[1]&quot;]">'],
    [
      `<a hx-trigger="keyup[key=='§'] from:#a-¶">`,
      ["'", 'b-c'],
      `<a hx-trigger="keyup[key=='\\u0027'] from:#a-b-c">`,
    ],
    ['<a data-hx-delete="/t/§/x">', 'a?b', '<a data-hx-delete="/t/a%3Fb/x">'],
  ],
  styles: [
    [
      '<p style="width:§">',
      'calc((100% - var(--gap, 2px)) / 3)',
      '<p style="width:calc((100% - var(--gap, 2px)) / 3)">',
    ],
    [
      '<style>p{font-family:§}</style>',
      '"Open Sans", serif',
      '<style>p{font-family:"Open Sans", serif}</style>',
    ],
    ['<p style="color:§">', 'rgb(1', '<p style="color:rgb\\28 1">'],
    ['<p style="color:url§">', '(x)', '<p style="color:url\\28 x\\29 ">'],
    ['<p style="color:§">', 'a/*b', '<p style="color:a\\2f \\2a b">'],
    ['<p style="background:url(§)">', '/a (1).png', '<p style="background:url(/a\\20 \\28 1\\29 .png)">'],
    ['<p style="background:url(&quot;§&quot;)">', '/a', '<p style="background:url(&quot;\\2f a&quot;)">'],
  ],
  fragments: [
    [
      captured('<b class="a">§</b>', '<p data-tip="<% c %>">'),
      '<',
      '<p data-tip="&lt;b class=&quot;a&quot;&gt;&amp;lt;&lt;/b&gt;">',
    ],
    [captured('"§" &amp; co', '<p title="<% c %>">'), '<', '<p title="&quot;&lt;&quot; &amp; co">'],
    [captured('class="§"', '<p <% c %>>'), '"', '<p class="&quot;">'],
    [captured(' <b>§</b>\n', '<% raw(trim(c)) %>'), '<', '<b>&lt;</b>'],
    [captured('<b>§</b>', '<% raw(#(c)[0]) %>'), '<', '<b>&lt;</b>'],
    [
      captured('<b>§</b>', "<script>f('<% c %>')</script>"),
      '<',
      "<script>f('\\u003cb\\u003e\\u0026lt\\u003b\\u003c\\u002fb\\u003e')</script>",
    ],
    [captured("f('§')", '<script><% c %></script>'), '<', "<script>f('\\u003c')</script>"],
    [captured('§', '<p x-data="<% c %>">'), '{a:1}', '<p x-data="{a:1}">'],
    [
      '<iframe srcdoc="<% raw(s) %>">',
      '<a b="c">&lt;',
      '<iframe srcdoc="&lt;a b=&quot;c&quot;&gt;&amp;lt;">',
    ],
    ['<iframe srcdoc="<p><% escapeHtml(s) %>">', '<', '<iframe srcdoc="<p>&amp;lt;">'],
    [
      `<a title="<% escapeHtml(s) %>" href="?<% escapeHtml(s) %>"><% escapeHtml(s) %>`,
      '&',
      '<a title="&amp;" href="?%26">&amp;',
    ],
    ["<% raw(replace(escapeHtml(s), '\\n', '<br>')) %>", '<\n', '&lt;<br>'],
    ['<pre>§</pre><pre>a§</pre>', '\nb', '<pre>\n\nb</pre><pre>a\nb</pre>'],
  ],
  numbers: [
    [german('<td id="r<% 1234 %>" title="<% 1234 %>"><% 1234 %>'), '', '<td id="r1234" title="1.234">1.234'],
    [
      german('<input type=hidden value=<% 1234.5 %>><input type="text" value="<% 1.5 %>">'),
      '',
      '<input type=hidden value=1234.5><input type="text" value="1,5">',
    ],
    [
      german('<% u = \'/at/\' & 52.520008 %><a href="<% u %>"><% u %>'),
      '',
      '<a href="/at/52.520008">/at/52,52',
    ],
    [
      german("<% numberFormat('#,##0.00') %><script>f(<% 0 - 1234.5 %>)</script>"),
      '',
      '<script>f(-1234.50)</script>',
    ],
    [german(as('application/json', '[<% 1234.5 %>]')), '', '[1234.5]'],
    [german(as('text/xml', '<priority><% 0.5 %></priority>')), '', '<priority>0.5</priority>'],
    [german(as('text/csv', '<% 0 - 1234.5 %>;')), '', '-1.234,5;', '-1234.5;'],
  ],
  feeds: [
    [
      as('application/rss+xml', captured('<p>§</p>', '<description><% c %></description>')),
      '<',
      '<description>&lt;p&gt;&amp;lt;&lt;/p&gt;</description>',
    ],
    [
      as('application/rss+xml', captured('<item>§</item>', '<channel><% c %></channel>')),
      '<',
      '<channel><item>&lt;</item></channel>',
    ],
    [
      as('application/rss+xml', '<content:encoded><![CDATA[<% raw(s) %>]]>'),
      '<p>]]>',
      '<content:encoded><![CDATA[<p>]]]]><![CDATA[>]]>',
    ],
    [
      as('application/rss+xml', '<description><![CDATA[<p>§</p>]]>'),
      '<',
      '<description><![CDATA[<p>&lt;</p>]]>',
    ],
    [
      as('application/atom+xml', '<content type="html"><% raw(s) %><content type="xhtml"><% raw(s) %>'),
      '<p>',
      '<content type="html">&lt;p&gt;<content type="xhtml"><p>',
    ],
    [
      as('application/atom+xml', '<link href="/f?q=§" online="§"/>'),
      'a b',
      '<link href="/f?q=a%20b" online="a b"/>',
    ],
    [
      as('text/xml', '<a xmlns="http://www.w3.org/1999/xhtml"><script>"§"</script>'),
      '"',
      '<a xmlns="http://www.w3.org/1999/xhtml"><script>"\\u0022"</script>',
    ],
    [
      `${captured('<p>§</p>', '<description><% c %>')}${as('text/xml', '')}`,
      '<',
      '<description>&lt;p&gt;&amp;lt;&lt;/p&gt;',
    ],
  ],
  'other types': [
    [as('application/yaml', 'a: §'), '<&', 'a: <&'],
    [as('nonsense', '§'), '<', '&lt;'],
    [as('application/json', '{"a":§,"b":<% s == t %>}'), 'x', '{"a":x,"b":false}', '{"a":"x","b":false}'],
    [as('application/json', '{"a":<% null %>,"b":<% json(s) %>}'), '"', '{"a":null,"b":"\\""}'],
    [as('application/json', captured('<b>§</b>', '"<% c %>"')), '<', '"<b><</b>"', '"<b>&lt;</b>"'],
    [as('text/csv', 'Dear § ¶,x'), ['a,b', 'c'], 'Dear a,b c,x', '"Dear a,b c",x'],
    [as('text/csv', '<% encodeCsvField(s) %>;<% encodeCsvField(t) %>'), ['="a"', '-5'], `"'=""a""";-5`],
    [as('text/csv', 'a§<% flushBuffer() %>¶,x'), ['b', ','], 'ab,,x', '"ab,",x'],
    [as('text/tab-separated-values', '§\t¶'), ['a\tb', '@c'], 'a\tb\t@c', `"a\tb"\t'@c`],
    [
      as('text/vcard', 'N:§;¶\nURL:§\nEND'),
      ['a,b', 'c;'],
      'N:a,b;c;\nURL:a,b\nEND',
      'N:a\\,b;c\\;\r\nURL:a,b\r\nEND',
    ],
    [as('text/calendar', 'ORGANIZER;CN=§:x'), 'a: "b"', 'ORGANIZER;CN=a: "b":x', `ORGANIZER;CN="a: ^'b^'":x`],
    [as('text/calendar', 'SUMMARY:<% encodeCalendarText(s) %>'), 'a,\r\nb', 'SUMMARY:a\\,\\nb'],
    [
      as('text/event-stream', 'id: §\ndata: §\n\n:'),
      'a\nb',
      'id: a\nb\ndata: a\nb\n\n:',
      'id: a b\ndata: a\ndata: b\n\n:',
    ],
  ],
};

const ROWS = Object.values(GROUPS).flat();

describe.each([false, true])('with template.strict=%s', (strict) => {
  const compiles = (row: Row) => !strict || row[3] !== LENIENT_ONLY;
  let site: TestSite;

  beforeAll(async () => {
    const files = ROWS.filter(compiles).map((row) => {
      const name = `p${ROWS.indexOf(row)}`;
      const page = row[0].replaceAll('§', '<% s %>').replaceAll('¶', '<% t %>');
      return [`${name}.tea`, `<% template ${name}(String s, String t) %>${page}`];
    });
    const set = { 'template.strict': `${strict}`, 'template.urlSchemes': 'TeaShop' };
    site = await startSite(Object.fromEntries(files), { set });
  });

  describe.each(Object.keys(GROUPS))('%s', (group) => {
    test.each(GROUPS[group].filter(compiles).map((row) => [row[0], row[1], row]))(
      '%s with %j',
      async (_page, data, row) => {
        const [s, t = '-'] = [data].flat();
        const text = await site.text(`/p${ROWS.indexOf(row)}?${new URLSearchParams({ s, t })}`);
        expect(text).toBe((strict && row[3]) || row[2]);
      },
    );
  });
});
