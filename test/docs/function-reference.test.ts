import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Declarations } from '@samovar/runtime';
import { functionReference } from '../../tools/function-reference';

const read = (file: string) => readFileSync(path.join(__dirname, '../..', file), 'utf8');

test('docs/functions.md is current (if not: npm run build && node tools/function-reference.js)', () => {
  expect(read('docs/functions.md')).toBe(functionReference());
});

test('every built-in function has a description', () => {
  const { applications } = JSON.parse(read('libs/signatures/generated/builtins.json')) as Declarations;
  const undescribed = applications.flatMap(({ name, functions }) =>
    functions
      .filter((each) => !functions.some((overload) => overload.name === each.name && overload.doc))
      .map((each) => `${name}.${each.name}`),
  );
  expect(undescribed).toEqual([]);
});
