import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';

export const REPOSITORY = path.join(__dirname, '../..');

/** The manual's pages, relative to the repository. */
export const PAGES = [
  ...readdirSync(REPOSITORY),
  ...readdirSync(path.join(REPOSITORY, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

const FENCE = /^( *)(`{3,})(.*)\n([\s\S]*?)^\1\2$/gm;

export function readPage(page: string) {
  return readFileSync(path.join(REPOSITORY, page), 'utf8');
}

/** A page's fenced blocks. `text` has its final line break. */
export function blocksOf(page: string) {
  const source = readPage(page);
  return [...source.matchAll(FENCE)].map(({ 1: indent, 3: info, 4: text, index }) => ({
    info: info!.trim(),
    text: text!.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: source.slice(0, index).split('\n').length,
  }));
}

export function proseOf(page: string) {
  return readPage(page).replace(FENCE, '');
}
