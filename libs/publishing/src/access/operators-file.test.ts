import { configWithoutSite } from '@samovar/config';
import { folderWith } from '@samovar/testing/folders';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { AccessControl } from './access-control';
import { readOperatorsFile } from './operators-file';

const file = path.join(folderWith(), 'operators.json');
const read = (text: string | Buffer) => (writeFileSync(file, text), readOperatorsFile(file));
const GOOD =
  '{\r\n  // On call\r\n  "李": {"token": "hunter2", "role": "publisher"},\r\n  "val": {"token": "other"},\r\n}';

test.each([GOOD, `\ufeff${GOOD}`, Buffer.from(`\ufeff${GOOD}`, 'utf16le')])(
  'reads it as editors save it: %#',
  (text) => {
    expect(read(text).map(({ operator }) => operator)).toEqual([
      { name: '李', role: 'publisher' },
      { name: 'val', role: 'viewer' },
    ]);
  },
);

test('no beginning of a file is taken for the whole', () => {
  for (let length = 0; length < GOOD.length; length++)
    expect(() => read(GOOD.slice(0, length))).toThrow('not complete JSON');
});

test.each([
  ['["hunter2"]', /:1: the list of operators must be an object/],
  ['{\n"pat": "hunter2"}', /:2: an operator must be an object/],
  ['{"pat": {"token": ""}}', /pat has no token/],
  ['{"pat": {"token": 7}}', /pat has no token/],
  ['{"pat": {"token": "hunter2", "rol": "publisher"}}', /only a "token" and a "role"/],
  ['{"pat": {"token": "hunter2", "role": "admin"}}', /role of pat must be/],
  ['{"pat": {"token": "hunter2"},\n"pat": {"token": "b"}}', /:2: .* this name twice/],
])('refuses %s, and quotes no token', (text, problem) => {
  expect(() => read(text)).toThrow(problem);
  expect(() => read(text)).not.toThrow('hunter2');
});

describe('an update', () => {
  function accessWith(text: string, env = {}) {
    read(text);
    return new AccessControl(configWithoutSite({ set: { 'admin.operatorsFile': file }, env }));
  }

  test('logs out an operator whose token or role has changed, and no other', () => {
    const access = accessWith(
      '{"a": {"token": "1"}, "b": {"token": "2", "role": "publisher"}, "c": {"token": "3"}}',
    );
    const sessions = ['1', '2', '3'].map((token) => access.sessions.open(access.authenticate(token, '')!));
    const listed = read('{"a": {"token": "new"}, "b": {"token": "2"}, "c": {"token": "3"}}');
    expect(access.update({ listed })).toEqual(['changed a', 'changed b']);
    expect(sessions.map(({ id }) => access.sessions.find(id)?.operator.name)).toEqual([
      undefined,
      undefined,
      'c',
    ]);
  });

  test('that gives two operators one token changes nothing', () => {
    const access = accessWith('{"a": {"token": "1"}}');
    const listed = read('{"b": {"token": "2"}, "c": {"token": "2"}}');
    expect(() => access.update({ listed })).toThrow('the token of c is the same as the token of b');
    expect([access.authenticate('1', '')?.name, access.authenticate('2', '')]).toEqual(['a', null]);
  });

  test("revokes a token that staging's own environment has too", () => {
    const access = accessWith('{"a": {"token": "1"}}', { SAMOVAR_TOKEN: '1' });
    access.update({ listed: [] });
    access.update({ listed: [] });
    expect(access.authenticate('1', '')).toBeNull();
  });
});
