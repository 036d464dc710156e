// The recordings were made with no escaping. Turning it on must change data, and nothing else.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { type Case, readCases } from './cases';
import { type Runner, expectRecorded, serveCases } from './runner';

const SPECIAL = /[&<>"']/g;
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** A function or method, not a template's declaration or call. */
const FUNCTION_CALL = /(?<!(?:template|call)\s+[\w.]*)\b(\w+)\s*\(/g;
const GIVES_NO_DATA = new Set(['if', 'foreach', 'capture', 'insertFile', 'setContentType']);

/**
 * Decided from the case alone. What its author wrote is markup, so a special character in the page
 * can be data only if the case takes something from the request or from a function.
 */
function hasSpecialData({ source, files = {}, query, form, expect: { body = '' } }: Case): boolean {
  const calls = [source, ...Object.values(files)].flatMap((text) => [...text.matchAll(FUNCTION_CALL)]);
  const hasData = Boolean(query ?? form) || calls.some(([, name]) => !GIVES_NO_DATA.has(name!));
  return hasData && body.search(SPECIAL) >= 0;
}

const cases = readCases('language', 'library', 'migration', 'web');
const refusals: Record<string, string> = parse(
  readFileSync(join(__dirname, 'refused-when-escaping.yaml'), 'utf8'),
);

let run: Runner;
beforeAll(async () => {
  run = await serveCases(cases, 'html');
}, 180_000);

test.each(cases.filter((testCase) => !hasSpecialData(testCase)))('$name is unchanged', async (testCase) => {
  const outcome = await run(testCase);
  if (Object.hasOwn(refusals, testCase.name)) expect(outcome.error?.code).toBe(refusals[testCase.name]);
  else expectRecorded(outcome, testCase);
});

// None of these mixes its data with markup, so the whole page is escaped.
test.each(cases.filter(hasSpecialData))('$name is escaped exactly once', async (testCase) => {
  const body = testCase.expect.body!.replace(SPECIAL, (character) => ENTITIES[character]!);
  expectRecorded(await run(testCase), { ...testCase, expect: { ...testCase.expect, body } });
});
