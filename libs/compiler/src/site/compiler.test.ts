import { Compiler } from './compiler';

test('a result is reused only under the fingerprint that it was compiled with', () => {
  const compilerOf = (fingerprint) => new Compiler({ applications: [], types: [] }, { fingerprint });
  const sources = new Map([['page', { text: '<% template page() %>Hello', hash: '1' }]]);
  const previous = compilerOf('a').compile(sources).templates;

  expect(compilerOf('a').compile(sources, { previous }).compiled).toEqual([]);
  expect(compilerOf('b').compile(sources, { previous }).compiled).toEqual(['page']);
});
