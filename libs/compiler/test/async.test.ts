import { type TemplateRunner, openTemplateRunner } from '@samovar/testing/template-runner';

let runner: TemplateRunner;
beforeAll(async () => (runner = await openTemplateRunner()));

const others = {
  frame: "<% template frame() { ... } '[' ... ']'",
  outer: "<% template outer() { ... } call frame() { '(' ... ')' }",
  down: "<% template down(int n) if (n) { later('' & n, 0) call down(n - 1) n }",
};

test.each([
  ['conditions', "if (later('', 1) or later('x', 0)) { 'yes' } later('', 0) ?: later('b', 0)", 'yesb'],
  ['loops', "foreach (i in 1..later('ab', 0).length) { later('' & i, 3 - i) }", '12'],
  ['arguments', "toUpperCase(later('a', 3) & later('b', 0))", 'AB'],
  ['a spread', '#(basket(1), null, basket(2))*.total()[2]', '3.0'],
  ['a layout', "call frame() { later('x', 1) } '.'", '[x].'],
  ['a block that is passed on', "call outer() { later('x', 1) } '.'", '[(x)].'],
  ['recursion', 'call down(2)', '2112'],
  ['capture', "x = capture() { 'a' later('b', 1) }; 'c' x", 'cab'],
  ['a caught failure', "t = catchThrowables() { 'a' failLater('no') 'b' } t[0].message", 'ano'],
  [
    'a function that does not await its block',
    "n = 0; twice() { n = n + 1; later('' & n, 3 - n) } '.'",
    '12.',
  ],
  ['a function that starts its block twice at once', "together() { '(' later('x', 1) ')' } '.'", '(x)(x).'],
  ["an application's own capture", "x = captured() { later('a', 1) }; 'b' x", 'ba'],
  ['a failure that the function handles', "swallow() { 'a' failLater('no') } 'b'", 'ab'],
])('asynchronous functions work in %s', async (_name, source, expected) => {
  expect(await runner.render(source, { others })).toBe(expected);
});

test('a failure in a block that nobody awaited still fails the page', async () => {
  expect((await runner.fault("twice() { failLater('lost?') } 'end'")).message).toBe('lost?');
});

test('a page that reaches nothing asynchronous stays synchronous, whatever other pages give its layout', () => {
  const { program } = runner.load("call outer() { x = capture() { 'a' } x }", {
    others: { ...others, slow: "<% template slow() call outer() { later('x', 0) }" },
  });
  const render = program.start(null);
  expect(render.run('page', [null])).toBeUndefined();
  expect(render.out.take().toString()).toBe('[(a)]');
});

test('concurrent requests share no formats, variables or output', async () => {
  const { render } = runner.load(
    "nullFormat(s); x = capture() { foreach (i in 1..3) { later(s, (s.hashCode() + i) % 4) null } } '<p>' x",
  );
  const names = Array.from({ length: 60 }, (_, i) => `r${i}`);
  expect(await Promise.all(names.map((name) => render(name)))).toEqual(
    names.map((name) => `<p>${name.repeat(6)}`),
  );
});
