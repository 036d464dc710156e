import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { Running } from '@samovar/testing/processes';

const RECORDS = path.join(__dirname, 'records');
const TOOL = path.join(__dirname, '../../tools/record-surface.js');

let current: Record<string, string[]>;

beforeAll(async () => {
  const { code, stdout, stderr } = await new Running(process.execPath, [TOOL, '--print']).exited;
  if (code !== 0) throw new Error(stderr);
  current = JSON.parse(stdout);
}, 180_000);

// If this fails, put back what has gone. A record is never edited.
describe.each(readdirSync(RECORDS))('the public surface in %s', (file) => {
  const recorded: Record<string, string[]> = JSON.parse(readFileSync(path.join(RECORDS, file), 'utf8'));

  test.each(Object.keys(recorded))('keeps all of its %s', (section) => {
    const present = new Set(current[section]);
    expect(recorded[section].filter((line) => !present.has(line))).toEqual([]);
  });
});
