import { privacyOf } from './private-templates';

const NAMES = [
  'index',
  'parts',
  'parts.head',
  'parts.deep.foot',
  'news.parts.head',
  '_frame',
  'news._card',
  'partsx.a',
];

test.each([
  ['parts/**', ['parts.head', 'parts.deep.foot']],
  ['parts/*', ['parts.head', 'parts.deep.foot']],
  ['parts.*', ['parts.head', 'parts.deep.foot']],
  ['/parts/head.tea', ['parts.head']],
  ['parts', ['parts', 'parts.head', 'parts.deep.foot']],
  ['**/parts/**', ['parts.head', 'parts.deep.foot', 'news.parts.head']],
  ['_*', ['_frame', 'news._card']],
  ['/_*', ['_frame']],
  ['index', ['index']],
])('%s', (pattern, expected) => {
  expect(NAMES.filter(privacyOf([pattern]))).toEqual(expected);
});

test('with no pattern every template can be requested', () => {
  expect(NAMES.filter(privacyOf([]))).toEqual([]);
});
