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
  ['typeof', 'To test a type, write `x isa String`.'],
  ['await async', 'A template waits for a promise by itself.'],
  ['function', 'Write a template of its own, or a function in an application.'],
  ['console', "To write to the log, call `info('text')`."],
  ['JSON', 'Write `json(value)`.'],
  ['parseInt', 'Write `toInt(text)`.'],
  ['parseFloat', 'Write `toDouble(text)`.'],
  [
    'encodeURIComponent',
    'Data in a URL is encoded as it is printed. For the text, write `encodeParameter(text)`.',
  ],
];

export type ValueKind = 'string' | 'number' | 'date' | 'list' | 'set' | 'map';

const NO_FUNCTION_VALUES = 'Tea has no functions as values';

/** JavaScript's methods, for each kind of value. */
const MEMBER_ADVICE: readonly (readonly [kinds: string, methods: string, advice: string])[] = [
  ['string', 'slice substr', 'Write `.substring(from, to)`.'],
  ['string list', 'includes', 'Write `.contains(value)`.'],
  ['string list', 'at', 'Write `x[i]`, or `x[x.length - 1]` for the last.'],
  ['string', 'trimStart trimLeft', 'Write `trimLeading(text)`.'],
  ['string', 'trimEnd trimRight', 'Write `trimTrailing(text)`.'],
  ['string', 'padStart padEnd', "Write `String.format('%5s', text)`, or `'%-5s'` to pad the end."],
  ['string', 'localeCompare', 'Write `a <=> b`.'],
  ['string', 'match search', 'Write `.matches(pattern)`.'],
  ['number', 'toFixed toPrecision toLocaleString', "Call `numberFormat('#,##0.00')`, and print the number."],
  [
    'date',
    'toISOString toDateString toLocaleString toLocaleDateString toLocaleTimeString getFullYear',
    "Call `dateFormat('yyyy-MM-dd')`, and print the date.",
  ],
  ['list', 'slice', 'Write `subList(items, from, to)`.'],
  ['list set', 'map flatMap', `${NO_FUNCTION_VALUES}: write \`items*.name\`, or \`foreach (x in items)\`.`],
  [
    'list set map',
    'forEach filter find findIndex findLast some every reduce',
    `${NO_FUNCTION_VALUES}: write \`foreach (x in items) { if (...) { ... } }\`.`,
  ],
  ['list', 'push', 'Write `ok = add(items, value)`.'],
  ['list', 'concat', 'Write `mergeLists(a, b)`.'],
  ['list', 'join', "Write `join(items, ', ')`."],
  ['list', 'sort toSorted', "Write `sort(items, false)`, or `sort(items, 'name', false)`."],
  ['list', 'toReversed', 'Write `foreach (x in items reverse)`.'],
  ['set', 'has', 'Write `.contains(value)`.'],
  ['map', 'has hasOwnProperty', 'Write `.containsKey(key)`.'],
  ['map', 'set', 'Write `put(map, key, value)`.'],
  ['map', 'keys', 'Write `.keySet()`.'],
  ['map', 'entries', 'Write `foreach (key, value in map)`.'],
  ['set map', 'delete', 'Write `.remove(key)`.'],
];

/** What Tea has in place of one of JavaScript's methods: a sentence to append to a message, or nothing. */
export function foreignMemberHint(kind: ValueKind | undefined, method: string): string {
  const lists = (words: string, word = ''): boolean => words.split(' ').includes(word);
  const advice = MEMBER_ADVICE.find(([kinds, methods]) => lists(kinds, kind) && lists(methods, method))?.[2];
  return advice === undefined ? '' : ` ${advice}`;
}

/** What Tea has in place of another language's word: a sentence to append to a message, or nothing. */
export function foreignWordHint(word: string): string {
  const advice = ADVICE.find(([words]) => words.split(' ').includes(word))?.[1];
  return advice === undefined ? '' : ` ${advice}`;
}
