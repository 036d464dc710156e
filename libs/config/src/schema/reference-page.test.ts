import { readFileSync } from 'node:fs';
import path from 'node:path';
import { KEY_AREAS } from '../keys';
import { KEYS } from './catalogue';
import { referencePage } from './reference-page';

test('docs/configuration-keys.md is current (if not: node tools/configuration-reference.js)', () => {
  const page = readFileSync(path.join(__dirname, '../../../../docs/configuration-keys.md'), 'utf8');
  expect(page).toBe(referencePage());
});

test('no key is declared twice', () => {
  expect(Object.values(KEY_AREAS).flatMap((area) => Object.keys(area))).toEqual([...KEYS.keys()]);
});
