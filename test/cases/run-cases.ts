import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import type { Case } from './case';
import { EXPECTATIONS } from './expectations';
import { checkSite, requestPage } from './site';

/** Declares a test for each case in a file of this folder. */
export function runCases(file: string) {
  const cases: Case[] = parse(readFileSync(path.join(__dirname, file), 'utf8'));

  test.each(cases)('$name', async (given) => {
    const { check, says, ...ofPage } = given.expect;
    const checked = await checkSite(given);
    // With the output beside the verdict, a failure shows what the compiler said.
    const { worst, output } = checked;
    expect({ worst, output }).toEqual({ worst: check ?? expect.not.stringMatching('error'), output });
    for (const text of [says ?? []].flat()) expect(output).toContain(text);
    if (Object.keys(ofPage).length === 0) return;

    const answer = await requestPage(given, checked);
    for (const [kind, wanted] of Object.entries({ status: 200, ...ofPage }))
      EXPECTATIONS[kind](answer, wanted);
  });
}
