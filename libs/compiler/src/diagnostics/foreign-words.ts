const ADVICE: readonly (readonly [words: string, advice: string])[] = [
  ['for while', 'The only loop is `foreach (x in items)` or `foreach (i in 1..n)`.'],
  ['elseif elsif elif switch', 'Write `else if`.'],
  ['return', 'A template returns its last expression.'],
  ['var let const', 'Assignment makes a variable: `x = 1`.'],
  ['new', 'Tea has no `new`: values come from functions, such as `createArrayList()`.'],
  ['instanceof', 'Write `isa`.'],
  ['print println echo', 'An expression prints itself.'],
  ['include', 'To run a template, write `call name(...)`.'],
  ['undefined nil None', 'Write `null`.'],
];

/** What Tea has in place of another language's word: a sentence to append to a message, or nothing. */
export function foreignWordHint(word: string): string {
  const advice = ADVICE.find(([words]) => words.split(' ').includes(word))?.[1];
  return advice === undefined ? '' : ` ${advice}`;
}
