import { formatTemplate } from './format-template';
import * as layout from './layout';

const HEADER = '<% template page()\n';

function format(text: string) {
  const once = formatTemplate('page', text);
  expect(once.diagnostics).toEqual([]);
  expect(formatTemplate('page', once.text!).text).toBe(once.text);
  return once.text;
}

test.each([
  ['x=a+b*-c', 'x = a + b * -c'],
  ['x = a-1 - - - 2', 'x = a - 1 - - -2'],
  ["f ( a ,b ) . c [ 0 ] ? . d ? [ 1 ] *. e ;'('", "f(a, b).c[0]?.d?[1]*.e; '('"],
  ["a?b:c d ? : 'e' not(f)and(g)", "a ? b : c d ?: 'e' not (f) and (g)"],
  ["## ( 'a' : b?1:2 , 'c'=># ( ) )", "##('a': b ? 1 : 2, 'c' => #())"],
  ['a ? call b . c(d : 1,e:{1}){ } : 2', 'a ? call b.c(d: 1, e: { 1 }) {} : 2'],
  ['define Map < String,List < int [ ] > > [ ]m', 'define Map<String, List<int[]>>[] m'],
  ['x=y as List < A > (a<b)==c isa List < A >', 'x = y as List<A> (a < b) == c isa List<A>'],
  ['foreach(i in 1 .. n reverse){i}', 'foreach (i in 1..n reverse) { i }'],
  ['foreach(i in 0..n-1){continue}', 'foreach (i in 0 .. n - 1) { continue }'],
  ['if(a){%> b <%}else{%><%}', 'if (a) { %> b <% } else { %><% }'],
  ['f( %>a<% , 0X1fL,"b  \\u0041" )', 'f(%>a<%, 0X1fL, "b  \\u0041")'],
  ['f(/*a*/1/*b*/)//  c %>', 'f(/*a*/ 1 /*b*/) //  c %>'],
  ['a // b \\u000a  c', 'a // b \\u000a  c'],
])('spaces: %s', (before, after) => {
  expect(format(HEADER + before)).toBe(`${HEADER}${after}\n`);
});

test.each([
  ['braces', 'if (a)\n{\nb\n}\nelse\nif (c)\n{\n}', 'if (a) {\n  b\n} else if (c) {}'],
  ['a block of several lines', 'if (a) { b\nc } d', 'if (a) {\n  b\n  c\n}\nd'],
  ['a chain of short blocks', 'if (a) { b }\n\n  else { c }', 'if (a) { b }\nelse { c }'],
  ['a tag on a line of its own', '%>\n  <p><%\na\n%></p><%', '%>\n  <p><%\n    a\n  %></p><%'],
  ['blank lines', 'a  \n\n\n\nif (b) {\n\nc\n\n}\n\n\n', 'a\n\nif (b) {\n  c\n}'],
  ['a list', 'x = #(\n1, 2,\n3 +\n4)', 'x = #(\n  1, 2,\n  3 +\n    4\n)'],
  ['hanging arguments', 'f(1,\n2\n) {\na\n}', 'f(1,\n  2) {\n  a\n}'],
  ['a long condition', 'if (a and\nb) {\nc\n}', 'if (a and\n    b) {\n  c\n}'],
  ['lines that only look like statements', 'a\n-1\nb\n(c)', 'a\n  - 1\nb(c)'],
  ['a block as an argument', 'call a(b: {\nc\n}) {\nd\n}', 'call a(b: {\n  c\n}) {\n  d\n}'],
  [
    'comments',
    'if (a) { // b\n/**\n* c\n*/\nd\n/* e\n      f */\n}\n// g\nelse { h }',
    'if (a) { // b\n  /**\n   * c\n   */\n  d\n  /* e\n      f */\n}\n// g\nelse { h }',
  ],
  [
    'code among text',
    '%><ul>\n    <% if (a) {\nb\n} else { %>\n    <li>\n    <% }\nc %>\n</ul><%',
    '%><ul>\n    <% if (a) {\n      b\n    } else { %>\n    <li>\n    <% }\n    c %>\n</ul><%',
  ],
  [
    'code within a line of text',
    '%>\n  <p><% if (a) {\nb\n} %></p>\n  <p><%\nc\nd %></p><%',
    '%>\n  <p><% if (a) {\n    b\n  } %></p>\n  <p><%\n    c\n    d %></p><%',
  ],
  ['tabs', '%>\n\t<% if (a) {\n  b\n}', '%>\n\t<% if (a) {\n\t\tb\n\t}'],
])('lines: %s', (_, before, after) => {
  expect(format(HEADER + before)).toBe(`${HEADER}${after}\n`);
});

test('the declaration is laid out, and the white space around the code is not', () => {
  expect(format('\n <%import a . b;\n  template page ( List < A >a,int b=-1 )\n{\n...\n}%> a \n\n')).toBe(
    '\n <% import a.b;\n template page(List<A> a, int b = -1) { ... } %> a \n\n',
  );
});

test('each line keeps its own end, and the file its byte-order mark', () => {
  expect(format('\ufeff<%template page()\r\n a\n b\r if(c){d\r\ne}%>\r\n\n\r.')).toBe(
    '\ufeff<% template page()\r\na\nb\rif (c) {\r\n  d\r\n  e\r\n} %>\r\n\n\r.',
  );
});

test('a syntax error gives no text', () => {
  expect(formatTemplate('page', `${HEADER}if (a {`)).toMatchObject({
    text: null,
    diagnostics: expect.arrayContaining([expect.objectContaining({ line: 2, code: 'unexpected-token' })]),
  });
});

jest.mock('./layout', () => ({ layOut: jest.fn(jest.requireActual('./layout').layOut) }));

test.each(['/* a */ %>b  c', '%>b c', '/* a */ ( %>b c'])(
  'a layout that gave %s would be refused',
  (faulty) => {
    jest.mocked(layout.layOut).mockReturnValueOnce(HEADER + faulty);
    expect(() => formatTemplate('page', `${HEADER}/* a */%>b c`)).toThrow('would not parse as the original');
  },
);
