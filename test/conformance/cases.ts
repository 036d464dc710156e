import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

export const CASES_FOLDER = join(__dirname, 'cases');

/** A recording from TeaTrove; `cases/README.md` describes the fields. */
export interface Case {
  name: string;
  source: string;
  files?: Record<string, string>;
  path?: string;
  query?: string;
  headers?: Record<string, string>;
  form?: string;
  expect: {
    status?: number;
    body?: string;
    headers?: Record<string, string>;
    error?: { file: string; line: number };
  };
}

export function readCases(...groups: ('language' | 'library' | 'migration' | 'web')[]): Case[] {
  return groups.flatMap((group) =>
    readdirSync(join(CASES_FOLDER, group)).flatMap((file) =>
      parse(readFileSync(join(CASES_FOLDER, group, file), 'utf8')),
    ),
  );
}
