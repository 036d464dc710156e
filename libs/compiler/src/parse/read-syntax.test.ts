import { readSyntax } from './read-syntax';

test('spans lead back to the text as it was saved', () => {
  const text = "\ufeff<% template a(\r\n  int \\u0078) // note\r\n'hi' %>hi\r\n<% x %>";
  const { source, tree, trivia } = readSyntax('a', text);
  const written = ({ start, end }) => text.slice(source.toOriginal(start), source.toOriginal(end));
  expect(written(tree.header)).toBe('template a(\r\n  int \\u0078)');
  expect(tree.statements.map(written)).toEqual(["'hi'", 'hi\r\n', 'x']);
  expect(tree.statements).toMatchObject([
    { expression: { isText: false } },
    { expression: { isText: true } },
    {},
  ]);
  expect(trivia.map(written)).toEqual(['<%', '// note', '%>', '<%', '%>']);
});

test('only a tolerant parse keeps half-written code', () => {
  const text = '<% template a(String s) if (s.';
  expect(readSyntax('a', text).tree.statements).toMatchObject([{ kind: 'broken' }]);
  expect(readSyntax('a', text, { tolerant: true }).tree.statements).toMatchObject([
    { kind: 'if', test: { kind: 'member', target: { name: 's' }, name: { text: '' } } },
  ]);
});
