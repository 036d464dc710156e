import { readFileSync } from 'node:fs';
import path from 'node:path';

const read = (file: string) => readFileSync(path.resolve(__dirname, '../..', file), 'utf8');
const words = (text: string) => text.trim().replace(/\s+/g, ' ');

const excerpts = [...read('docs/tutorial.md').matchAll(/^```\w+ from=(\S+)\n(.*?)^```/gms)];

test.each(excerpts.map(([, file, excerpt]) => [file!, excerpt!]))(
  'the tutorial quotes %s as it is',
  (file, excerpt) => {
    expect(words(read(`examples/contacts/${file}`))).toContain(words(excerpt));
  },
);
