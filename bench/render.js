// Pages rendered to UTF-8 bytes each second, by Samovar and its peers, taking turns in one process.
// Usage: node bench/render.js [ROUNDS]
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Builder } = require('@samovar/builder');
const { DEFAULT_LIMITS, Program, TypeRegistry, loadTemplate } = require('@samovar/runtime');
const { createStandardLibrary } = require('@samovar/stdlib');
const { SCENARIOS, labelOf, loadBenchSite, loadCatalog } = require('./catalogs');
const peers = require('./peers/engines');
const { median, printTable, rate } = require('./report');
const { assertSamePage } = require('./same-page');

const ROUNDS = Number(process.argv[2] ?? 31);
const TURN_MILLIS = 60;
const BATCH = 20;

/** With the default escaping and limits, as the host runs it. */
async function samovar({ page, variant }, source, data) {
  const builder = await Builder.open(await loadBenchSite(variant, data));
  const { templates } = await builder.build();
  const program = new Program({
    templates: (name) => loadTemplate(name, templates.get(name).code),
    providers: new Map([['application:Catalog', () => source]]),
    types: new TypeRegistry(builder.declarations.types),
    dates: createStandardLibrary({}).dates,
    limits: DEFAULT_LIMITS,
    escape: true,
  });
  return () => {
    const render = program.start(null);
    const pending = render.run(page);
    return pending ? pending.then(() => render.out.take(true)) : render.out.take(true);
  };
}

function peer(template, source) {
  const toBytes = (products) => Buffer.from(template(products));
  return () => {
    const products = source.getProducts();
    return Array.isArray(products) ? toBytes(products) : products.then(toBytes);
  };
}

async function pagesPerSecond(render) {
  const start = performance.now();
  let pages = 0;
  for (; performance.now() - start < TURN_MILLIS; pages += BATCH) {
    for (let i = 0; i < BATCH; i++) {
      const bytes = render();
      if (!Buffer.isBuffer(bytes)) await bytes;
    }
  }
  return (pages * 1000) / (performance.now() - start);
}

async function measure(scenario, data) {
  const catalog = await loadCatalog(scenario.variant);
  // For the comparison every engine must see the same products, even from a source that varies.
  const sample = catalog.getProducts();
  const source = { getProducts: () => sample };
  const engines = { Samovar: await samovar(scenario, source, data) };
  for (const [name, compile] of Object.entries(peers)) engines[name] = peer(compile(scenario.page), source);
  const pages = {};
  for (const [name, render] of Object.entries(engines)) pages[name] = (await render()).toString();
  assertSamePage(labelOf(scenario), pages);
  source.getProducts = () => catalog.getProducts();

  const rates = Object.fromEntries(Object.keys(engines).map((name) => [name, []]));
  for (let round = -1; round < ROUNDS; round++) {
    for (const [name, render] of Object.entries(engines)) {
      const measured = await pagesPerSecond(render);
      if (round >= 0) rates[name].push(measured);
    }
  }
  const [ours, ...theirs] = Object.values(rates).map(median);
  return [labelOf(scenario), ...[ours, ...theirs].map(rate), `${(ours / Math.max(...theirs)).toFixed(2)}×`];
}

async function main() {
  const data = mkdtempSync(join(tmpdir(), 'samovar-bench-'));
  try {
    const rows = [['Page', 'Samovar', ...Object.keys(peers), 'Against the fastest']];
    for (const scenario of SCENARIOS) rows.push(await measure(scenario, data));
    printTable(`Pages rendered to bytes each second, median of ${ROUNDS}`, rows);
  } finally {
    rmSync(data, { recursive: true });
  }
}

main();
