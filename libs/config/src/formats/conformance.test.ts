import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { SamovarError, loadFile, valuesOf } from '..';
import { folderWith } from '@samovar/testing/folders';

const FOLDER = path.join(__dirname, '../../../../test/conformance/cases/config');

describe.each(readdirSync(FOLDER))('%s', (name) => {
  const cases: {
    name: string;
    file: string;
    text: string;
    substitutions?: Record<string, string>;
    expect: { error?: true; properties?: Record<string, string> };
  }[] = parse(readFileSync(path.join(FOLDER, name), 'utf8'));

  test.each(cases)('$name', async ({ file, text, substitutions = {}, expect: expected }) => {
    const loading = loadFile(path.join(folderWith({ [file]: text }), file), { env: substitutions });
    if (expected.error) await expect(loading).rejects.toThrow(SamovarError);
    else expect(valuesOf((await loading).properties)).toEqual(new Map(Object.entries(expected.properties!)));
  });
});
