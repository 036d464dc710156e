// How long pages take whose data comes from calls of 100 ms, with the functions marked `@query` and without.
// Usage: node bench/queries.js [ROUNDS]
const assert = require('node:assert/strict');
const { openSite } = require('@samovar/embed');
const { median, printTable, rate } = require('./report');
const { benchmark, folderWith } = require('./support');

const ROUNDS = Number(process.argv[2] ?? 5);
const TURNS = 31;
const RENDERS_PER_TURN = 200;

const APPLICATION = `
const pause = () => new Promise((done) => setTimeout(done, 100));
export class News {
  /** MARK */
  async story(id: string): Promise<string> { await pause(); return id.toUpperCase(); }
  /** MARK */
  async latest(): Promise<string[]> { await pause(); return [...'abcdefghij']; }
  async visitor(): Promise<string> { return 'Ada'; }
}`;

const ROWS = "foreach (i in 1..200) { call row('Row ' & i) }";
const TEMPLATES = {
  layout: "layout() { ... } '<main>' ... '</main>'",
  card: "card(String id) '<p>' story(id) '</p>'",
  row: "row(String text) '<p>' toUpperCase(text) '</p>'",
  one: "one() call layout() { call card('a') }",
  siblings: "siblings() call layout() { call card('a') call card('b') call card('c') }",
  list: 'list() call layout() { foreach (id in latest()) { call card(id) } }',
  plain: `plain() call layout() { ${ROWS} }`,
  waiting: `waiting() call layout() { visitor() ${ROWS} }`,
};

function siteWith(mark) {
  const files = Object.entries(TEMPLATES).map(([name, text]) => [`${name}.tea`, `<% template ${text}`]);
  const folder = folderWith({
    ...Object.fromEntries(files),
    'WEB-INF/news.ts': APPLICATION.replaceAll('MARK', mark),
  });
  return openSite(folder, { set: { 'applications.News.class': 'news#News' } });
}

/** The median time of a page on each site, in milliseconds. The sites take turns. */
async function timesOf(sites, page, turns, renders) {
  assert.deepEqual(...(await Promise.all(sites.map(async (site) => (await site.render(page)).body))));
  const times = sites.map(() => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, site] of sites.entries()) {
      const start = performance.now();
      for (let n = 0; n < renders; n++) await site.render(page);
      times[i].push((performance.now() - start) / renders);
    }
  }
  return times.map(median);
}

benchmark(async () => {
  const sites = [await siteWith('Unmarked.'), await siteWith('@query')];
  const waits = [['Page', 'Unmarked, ms', 'Marked, ms', 'Against one call']];
  let oneCall;
  for (const [page, title] of [
    ['one', 'One call'],
    ['siblings', 'Three sibling components'],
    ['list', 'A list, and then ten cards'],
  ]) {
    const [unmarked, marked] = await timesOf(sites, page, ROUNDS, 1);
    oneCall ??= unmarked;
    waits.push([title, rate(unmarked), rate(marked), `${(marked / oneCall).toFixed(2)}×`]);
  }
  printTable(`Calls of 100 ms, median of ${ROUNDS}`, waits);

  const costs = [['Page with no query', 'Site without queries, µs', 'Site with queries, µs', 'Ratio']];
  for (const [page, title] of [
    ['plain', 'Synchronous'],
    ['waiting', 'With an unmarked asynchronous call'],
  ]) {
    const [unmarked, marked] = await timesOf(sites, page, TURNS, RENDERS_PER_TURN);
    costs.push([title, rate(unmarked * 1000), rate(marked * 1000), `${(marked / unmarked).toFixed(2)}×`]);
  }
  printTable(`200 rows, median of ${TURNS} turns`, costs);
  await Promise.all(sites.map((site) => site.close()));
});
