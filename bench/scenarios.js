// The pages that the render and HTTP benchmarks measure. Every engine gets the same objects.
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { ModuleLoader } = require('@samovar/config');

/**
 * @typedef {object} Source A site, with the application that supplies its data.
 * @property {string} site The site's folder.
 * @property {string} application The application's name in the site's configuration.
 * @property {string} context The application's class, as `file#Class`.
 * @property {Record<string, string>} settings
 *
 * @typedef {object} Scenario One row of a table.
 * @property {string} label
 * @property {Source} source
 * @property {string} page
 * @property {Record<string, string>} query The template's arguments, in order.
 */

const LOCALE = 'en_US';

function catalog(name) {
  const site = join(__dirname, 'site');
  const context = join(site, 'WEB-INF', name);
  const settings = { 'applications.Catalog.init.contextClass': context };
  return { site, application: 'Catalog', context, settings };
}

const CATALOGS = Object.entries({
  constant: 'catalog.ts#CatalogContext',
  fresh: 'variants.ts#FreshCatalog',
  short: 'variants.ts#ShortCatalog',
  long: 'variants.ts#LongCatalog',
  emoji: 'variants.ts#EmojiCatalog',
  Russian: 'variants.ts#RussianCatalog',
}).map(([variant, name]) => [variant, catalog(name)]);

const NEWS = {
  site: join(__dirname, 'news'),
  application: 'News',
  context: join(__dirname, 'news/WEB-INF/news.ts#News'),
  settings: { 'template.locale': LOCALE },
};

const scenario = (source, page, variant, query = {}) => ({
  label: variant === 'constant' ? page : `${page}, ${variant}`,
  source,
  page,
  query,
});

/** @type {Scenario[]} */
const SCENARIOS = [
  ...['front', 'article'].flatMap((page) =>
    ['en', 'de', 'ru', 'ja'].map((lang) => scenario(NEWS, page, lang, { lang })),
  ),
  ...CATALOGS.flatMap(([variant, source]) =>
    ['table', 'shop'].map((page) => scenario(source, page, variant)),
  ),
  scenario(catalog('variants.ts#AsyncCatalog'), 'table', 'async'),
];

/** A page with next to nothing to render, which shows what a request itself costs. */
const HELLO = scenario(CATALOGS[0][1], 'hello', 'constant', { name: 'Ada' });

/** For each page, how a peer gets its template's data from the application. */
const DATA = {
  table: (application) => withProducts(application.getProducts()),
  shop: (application) => withProducts(application.getProducts()),
  front: (application, { lang }) => ({ lang, stories: application.getStories(lang) }),
  article: (application, { lang }) => ({ lang, story: application.getStories(lang)[0] }),
  hello: (_application, { name }) => ({ name: name || 'World' }),
};

function withProducts(products) {
  return Array.isArray(products) ? { products } : products.then(withProducts);
}

async function loadApplication(context) {
  const [file, name] = context.split('#');
  const module = await new ModuleLoader().import(file);
  return new module[name]();
}

/** Reads `[--rounds N] [PATTERN]` from the command line. The pattern chooses rows by their labels. */
function chooseRows(scenarios, defaultRounds) {
  const { values, positionals } = parseArgs({
    options: { rounds: { type: 'string' } },
    allowPositionals: true,
  });
  const rounds = Number(values.rounds ?? defaultRounds);
  const pattern = new RegExp(positionals.join('|'));
  const chosen = scenarios.filter(({ label }) => pattern.test(label));
  if (chosen.length > 0 && rounds >= 1) return { rounds, chosen };
  const labels = scenarios.map(({ label }) => `"${label}"`).join(' ');
  console.error(`Give at least one round, and a pattern that matches one of: ${labels}`);
  process.exit(2);
}

module.exports = { DATA, HELLO, LOCALE, SCENARIOS, chooseRows, loadApplication };
