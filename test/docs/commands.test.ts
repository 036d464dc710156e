import { COMMAND_NAMES, loadCommand } from '../cli/loaded-commands';
import { PAGES, blocksOf, proseOf } from './markdown';

/** Each use of the command in a page's shell blocks and inline code. */
function usesIn(page: string) {
  const scripts = blocksOf(page).filter(({ info }) => /^(sh|bash|console)\b/.test(info));
  const code = [
    ...scripts.map(({ text }) => text.replaceAll('\\\n', ' ').replace(/(^|\s)#.*/g, '')),
    // In prose, the word also begins the names of stored formats.
    ...(proseOf(page).match(new RegExp(`\`samovar (${COMMAND_NAMES.join('|')})\\b[^\`]*`, 'g')) ?? []),
  ].join('\n');
  // For kubectl, the word names a namespace.
  const unquoted = code.replace(/'[^'\n]*'|"[^"\n]*"|kubectl (-n|create namespace) samovar/g, 'TEXT');
  return [...unquoted.matchAll(/(?:^|[ `(]|bin\/)samovar(?:\.js)? ([a-z][a-z-]*)([^\n|&;`)]*)/gm)].map(
    ([, name, rest]) => ({ page, name: name!, flags: rest!.match(/(?<= )--?[a-z][a-z-]*/g) ?? [] }),
  );
}

async function exists({ name, flags }: ReturnType<typeof usesIn>[number]) {
  const options = (await loadCommand(name))?.options;
  const known = ['--help', ...(options ?? []).flatMap(({ long, short }) => [long, short])];
  return (options !== undefined || name === 'help') && flags.every((flag) => known.includes(flag));
}

test('every command and flag that the manual uses exists', async () => {
  const uses = PAGES.flatMap(usesIn);
  expect(uses).not.toHaveLength(0);
  const found = await Promise.all(uses.map(exists));
  expect(uses.filter((_, index) => !found[index])).toEqual([]);
});
