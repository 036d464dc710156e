// Idioms of sites written without escaping, in which an author's own script or style has become data.

import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const others = { button: `<% template button(String code) '<a onclick="' code '">'` };
const codesOf = (source: string) => runner.diagnose(source, { others }).map(({ code }) => code);

test.each([
  `o = ##('a': 'go(1)') '<a onclick="' o[s] '">'`,
  `o = ##('a': 'go(1)') call button(o[s])`,
  `foreach (line in #('a = 1;', 'b();')) { '<script>' line '</script>' }`,
  `'<script>f(' join(#(s, s), ' + ') ')</script>'`,
  `"<script>a = ['" join(#(s, s), "','") "']</script>"`,
  `"<script>a = '" replace(s, "'", "\\\\'") "'</script>"`,
  `b = createStringBuilder() append(b, 'f();') '<script>' b '</script>'`,
  `l = createArrayList() ok = add(l, 'color:red') '<p style="' join(l, ' ') '">'`,
  `'<p style="' trim('color: red; ' & s) '">'`,
  `'<style>' #('a { b: c }')[0] '</style>'`,
  `'<p style="background:' ##('a': 'url(/a.png)')[s] '">'`,
  `'<a href="' #('javascript:back()')[0] '">'`,
  `'<a href="/l?a=' join(#(s, s), '&a=') '">'`,
  `'<a @click="n++; ' #('open = !open')[0] '">'`,
  `setContentType('text/javascript') toLowerCase('F(1);')`,
  `#('<!-- note -->')[0]`,
  `#('&frac12;')[0]`,
])('%s is warned of', (source) => expect(codesOf(source)).toEqual(['escaped-markup']));

test.each([
  `o = ##('a': "It's hot!") "<script>f('" o[s] "')</script>"`,
  `'<script>a = [' join(#(1, 2), ', ') ']</script>'`,
  `'<script>a = ' json(##('a': 'b; c')) '</script>'`,
  `'<p style="color:' ##('a:b': 'rgb(1, 2, 3)')[s] '">'`,
  `'<a href="' ##('a': '/x?y=1&z=2', 'b': 'app:x')[s] '">'`,
  `'<a href="?q=' #('green tea')[0] '" title="' #('a(); b')[0] '">'`,
  `'<script>a = ' replace(s, '();', '') '</script>'`,
  `'<a x-data="' #('{ a: 1 }')[0] '">'`,
  `setContentType('text/plain') '<script>' #('f();')[0]`,
  `escapeHtml('<b>')`,
  `c = capture() { '<b>' s } raw(trim(c))`,
  `c = capture() { '<a href="' s '">' } '<p title="' c '">'`,
])('%s is not', (source) => expect(codesOf(source)).toEqual([]));

test.each([
  ["c = capture() { s } raw(replace(c, 'a', 'b'))", 'raw-capture'],
  ["c = capture() { s } t = c & '.'; raw(t)", 'raw-capture'],
  [`'<script type="text/html"><' s '></script>'`, 'unsafe-place'],
  [`'<object data="data:' s ';base64,AA">'`, 'unsafe-place'],
])('%s gives the warning %s', (source, code) => {
  expect(runner.diagnose(source)).toMatchObject([{ code, severity: 'warning' }]);
});
