// Makes small sites at random, out of every construct that the look-ahead must understand.

interface Place {
  /** How many more levels may nest. */
  depth: number;
  /** The templates that may be called. */
  callees: string[];
  /** What may be printed to run a block that the template was given. */
  blocks: string[];
  /** The loop variables, by type. */
  strings: string[];
  numbers: string[];
  stories: string[];
  inLoop: boolean;
}

export function seededRandom(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61))) >>> 8) % below;
  };
}

/** @param hasFaults whether statements may fail without the look-ahead being able to tell beforehand */
export function randomSite(seed: number, hasFaults: boolean): Record<string, string> {
  const random = seededRandom(seed);
  // Sites differ in how often something stops the look-ahead, so that some have long stretches without.
  const effectOdds = [0, 1, 1, 4][random(4)];
  let names = 0;

  const pick = <T>(choices: readonly T[]) => choices[random(choices.length)];
  const weighted = (...choices: [weight: number | boolean, make: () => string][]) =>
    pick(choices.flatMap(([weight, make]) => Array(+weight).fill(make)))();
  const deeper = (at: Place, more: Partial<Place> = {}): Place => ({ ...at, depth: at.depth - 1, ...more });

  function string(at: Place): string {
    const simple = () => pick(["'a'", "'b'", "'c'", 's', 's', 't', 't', ...at.strings, ...at.strings]);
    if (at.depth <= 0) return simple();
    const next = deeper(at);
    return weighted(
      [8, simple],
      [8, () => `read(${string(next)})`],
      [2, () => `lookUp(${string(next)})`],
      [3, () => `(${string(next)} & ${pick([string, number])(next)})`],
      [1, () => `('v' & none & 1.5 & createDate(0L))`],
      [2, () => `(${condition(next)} ? ${string(next)} : ${string(next)})`],
      [2, () => `(${string(next)} ?: ${string(next)})`],
      [1, () => `toUpperCase('' & ${string(next)})`],
      [1, () => `summary(${list(next)})`],
      [1, () => `('' & ${stories(next)}*.author())`],
      [at.stories.length * 4, () => `${pick(at.stories)}.${pick(['id', 'author()'])}`],
      [at.callees.includes('label') && 2, () => `call label(${string(next)})`],
      [1, () => `(capture() ${block(next)} ?: '')`],
      [effectOdds, () => `write(${string(next)})`],
      [hasFaults, () => pick([`broken(${string(next)})`, 'none.trim()', `substring(${string(next)}, 1)`])],
    );
  }

  function number(at: Place): string {
    const simple = () => pick(['0', '1', '2', 'n', 'n', ...at.numbers]);
    if (at.depth <= 0) return simple();
    const next = deeper(at);
    return weighted(
      [6, simple],
      [4, () => `count(${string(next)})`],
      [2, () => `((${number(next)} + ${number(next)}) % 3)`],
      [1, () => `${list(next)}.length`],
      [effectOdds && 1, () => '(touch() % 3)'],
      [effectOdds && at.stories.length, () => `(${pick(at.stories)}.like() % 3)`],
      [hasFaults, () => `(2 / ${number(next)})`],
    );
  }

  function condition(at: Place): string {
    const next = deeper(at);
    return weighted(
      [3, () => string(at)],
      [3, () => `${number(at)} > ${number(next)}`],
      [1, () => `${string(at)} == ${string(next)}`],
      [at.depth > 0 && 2, () => `(${condition(next)} ${pick(['and', 'or'])} ${condition(next)})`],
      [at.blocks.includes('side'), () => 'side'],
    );
  }

  const list = (at: Place) =>
    pick([`keys(${string(at)})`, 'xs', ...at.stories.map((each) => `${each}.tags`)]);
  const stories = (at: Place) => `stories(${string(at)})`;

  /** A query that no other place makes, so that starting it needlessly cannot pass for another's call. */
  const telltale = (at: Place) => `read('#${names++}' & ${string(at)})`;

  function loop(at: Place): string {
    const [first, second] = [`k${names++}`, `v${names++}`];
    const next = deeper(at);
    const [head, more] = pick([
      () => [
        `${second} in ${pick([`keys(${string(next)})`, `#(${string(next)}, 'd')`])}`,
        { strings: [second] },
      ],
      () => [`${first}, ${second} in #('e', 'f', s)`, { numbers: [first], strings: [second] }],
      () => [`${first}, ${second} in 1..${number(next)}`, { numbers: [first, second] }],
      () => [
        `${first} as String, ${second} in ##('g': ${number(next)}, 'h': 1)`,
        { strings: [first], numbers: [second] },
      ],
      () => [`${second} in ${stories(next)}`, { stories: [second] }],
    ])() as [string, Partial<Place>];
    return `foreach (${head}${pick(['', '', ' reverse'])}) { ${statements(deeper(at, { ...more, inLoop: true }))} }`;
  }

  function call(at: Place): string {
    const next = deeper(at);
    const side = () => pick([block(next), 'null', ...at.blocks.filter((name) => name !== '...')]);
    const calls = {
      label: () => `call label(${string(next)})`,
      card: () => `call card(${pick([string(next), `n: ${number(next)}, s: ${string(next)}`, ''])})`,
      tree: () => `call tree(${string(next)}, ${number(next)} % 3) ${block(next)}`,
      panel: () => `call panel(${string(next)}${pick(['', `, side: ${side()}`])}) ${block(next)}`,
      layout: () => `call layout(side: ${side()}, s: ${string(next)}) ${block(next)}`,
    };
    return calls[pick(at.callees)]();
  }

  function statement(at: Place): string {
    const next = deeper(at);
    const nests = at.depth > 0;
    return weighted(
      [3, () => `read(${string(next)})`],
      [5, () => telltale(next)],
      [3, () => string(at)],
      [1, () => `'[' & ${string(at)} & ${list(next)} & ']'`],
      [4, () => `${pick(['s', 't'])} = ${string(at)}`],
      [2, () => `n = ${number(at)}`],
      [1, () => `xs = ${list(next)}`],
      [
        nests && 4,
        () => `if (${condition(next)}) { ${statements(next)} }${pick(['', ` else { ${statements(next)} }`])}`,
      ],
      [nests && 4, () => loop(at)],
      [nests && at.callees.length > 0 && 6, () => call(at)],
      [at.blocks.length > 0 && 4, () => pick(at.blocks)],
      [
        at.inLoop && 8,
        () => `if (${condition({ ...at, depth: 1 })}) { ${pick(['break', 'continue'])} } ${telltale(next)}`,
      ],
      [effectOdds && 1, () => `xs = keys(s); ${pick(['xs.add(t)', 'sort(xs, false)'])}; keys(s)`],
      [nests, () => `cache(${pick(["'k'", 's'])}, 600) ${block(next)}`],
      [nests, () => `e = catchThrowables() ${block(next)}`],
      [
        1,
        () => pick(["nullFormat('-')", "numberFormat('0.00')", "dateFormat('y')", "setLocale('de', 'DE')"]),
      ],
      [effectOdds, () => pick([`sort(${list(next)}, false)`, `xs.add(${string(next)})`])],
      [nests && effectOdds && 1, () => `twice() ${block(next)}`],
      [
        effectOdds && 1,
        () => `if (${condition(next)}) { ${pick(['redirect()', "throwTemplateException('x')"])} }`,
      ],
    );
  }

  // Each statement has a line of its own, so that the place of a failure says something.
  const statements = (at: Place): string =>
    Array.from({ length: 1 + random(3) }, () => statement(at)).join(';\n');
  const block = (at: Place) => `{ ${statements({ ...at, inLoop: false })} }`;

  function body(callees: string[], blocks: string[], depth: number) {
    const at = { depth, callees, blocks, strings: [], numbers: [], stories: [], inLoop: false };
    const variables =
      "t = 't'; define String none; define List<String> xs = cloneList(Arrays.asList('q', 'p'));";
    return `${variables}\n${statements(at)};\n${statements(at)};\n`;
  }

  return {
    label: `<% template label(String s) n = 1; ${body([], [], 1)} t`,
    card: `<% template card(String s = read('card'), int n = s.length % 3) ${body(['label'], [], 2)}`,
    tree: `<% template tree(String s, int n) { ... } ... if (n > 0) { call tree(read(s), n - 1) { ... } } ${body([], [], 1)}`,
    panel: `<% template panel(String s, Substitution side = { read(s) }) { ... } n = 0; ${body(['card'], ['...', 'side'], 2)}`,
    layout: `<% template layout(String s, Substitution side) { ... } n = 2; ${body(['card', 'panel'], ['...', 'side'], 2)}`,
    page: `<% template page() s = 's'; n = 1; ${body(['label', 'card', 'tree', 'panel', 'layout'], [], 3)} read(s) read(t) count('' & n)`,
  };
}
