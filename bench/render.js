// Pages rendered to UTF-8 bytes each second, by Samovar and its peers, taking turns in one process.
// Usage: node bench/render.js [--rounds N] [PATTERN], where the pattern chooses rows, such as "front|emoji".
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Builder } = require('@samovar/builder');
const { loadSite } = require('@samovar/config');
const { DEFAULT_LIMITS, Program, TypeRegistry, loadTemplate } = require('@samovar/runtime');
const { createStandardLibrary } = require('@samovar/stdlib');
const { ENGINES } = require('./peers/engines');
const { median, printTable, rate } = require('./report');
const { assertSamePage } = require('./same-page');
const { DATA, LOCALE, SCENARIOS, chooseRows, loadApplication } = require('./scenarios');
const { pairedRatio, takeTurns, times } = require('./turns');

const TURN_MILLIS = 40;
const BATCH = 10;

// No engine allocates a buffer for its page, because the cost of that is the allocator's and swings widely.
// Samovar lends its pooled buffer, as it does in an edge, and the peers encode into this one.
const peerBuffer = Buffer.allocUnsafeSlow(1024 * 1024);

/** With the default escaping and limits, as the host runs it. */
async function samovar({ source, page, query }, application, data) {
  const builder = await Builder.open(
    await loadSite(source.site, { set: { ...source.settings, 'server.data': data } }),
  );
  const { templates } = await builder.build();
  const { providers, dates } = createStandardLibrary({ locale: LOCALE });
  const program = new Program({
    templates: (name) => loadTemplate(name, templates.get(name).code),
    providers: new Map([...providers, [`application:${source.application}`, () => application]]),
    types: new TypeRegistry(builder.declarations.types),
    dates,
    limits: DEFAULT_LIMITS,
    escape: true,
  });
  const args = Object.values(query);
  const toBytes = ({ out }) => {
    const loan = out.lend();
    loan.giveBack();
    return loan.bytes;
  };
  return () => {
    const render = program.start(null);
    const pending = render.run(page, args);
    return pending ? pending.then(() => toBytes(render)) : toBytes(render);
  };
}

function peer(compile, { page, query }, application) {
  const template = compile(page);
  const toBytes = (data) => peerBuffer.subarray(0, peerBuffer.write(template(data)));
  return () => {
    const data = DATA[page](application, query);
    return data instanceof Promise ? data.then(toBytes) : toBytes(data);
  };
}

/** Counts processor time, the collector's threads included, so that other programs disturb the result less. */
async function pagesPerSecond(render) {
  const end = performance.now() + TURN_MILLIS;
  const start = process.cpuUsage();
  let pages = 0;
  for (; performance.now() < end; pages += BATCH) {
    for (let i = 0; i < BATCH; i++) {
      const bytes = render();
      if (bytes instanceof Promise) await bytes;
    }
  }
  const { user, system } = process.cpuUsage(start);
  return (pages * 1e6) / (user + system);
}

async function measure(scenario, rounds, data) {
  const application = await loadApplication(scenario.source.context);
  const engines = { Samovar: await samovar(scenario, application, data) };
  for (const [name, compile] of Object.entries(ENGINES)) engines[name] = peer(compile, scenario, application);
  const pages = {};
  for (const [name, render] of Object.entries(engines)) pages[name] = (await render()).toString();
  assertSamePage(scenario.label, pages);

  const rivals = Object.entries(engines).map(([name, render]) => [name, () => pagesPerSecond(render)]);
  const [ours, ...theirs] = Object.values(
    await takeTurns(Object.fromEntries(rivals), { rounds, warmUps: 6 }),
  );
  const ratio = Math.min(...theirs.map((rates) => pairedRatio(ours, rates)));
  return [scenario.label, ...[ours, ...theirs].map(median).map(rate), times(ratio)];
}

async function main() {
  const { rounds, chosen } = chooseRows(SCENARIOS, 21);
  const data = mkdtempSync(join(tmpdir(), 'samovar-bench-'));
  try {
    const rows = [['Page', 'Samovar', ...Object.keys(ENGINES), 'Against the fastest']];
    for (const scenario of chosen) rows.push(await measure(scenario, rounds, data));
    printTable(`Pages rendered to bytes in a second of processor time, median of ${rounds}`, rows);
  } finally {
    rmSync(data, { recursive: true });
  }
}

main();
