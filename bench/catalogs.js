// The benchmark site with each of its sources of data. Every engine gets the same objects.
const { join } = require('node:path');
const { ModuleLoader, loadSite } = require('@samovar/config');

const SITE = join(__dirname, 'site');

const CATALOGS = {
  constant: 'catalog.ts#CatalogContext',
  fresh: 'variants.ts#FreshCatalog',
  async: 'variants.ts#AsyncCatalog',
};

/** The pages that are measured, each with its source of data. */
const SCENARIOS = [
  { page: 'table', variant: 'constant' },
  { page: 'shop', variant: 'constant' },
  { page: 'table', variant: 'fresh' },
  { page: 'shop', variant: 'fresh' },
  { page: 'table', variant: 'async' },
];

const labelOf = ({ page, variant }) => (variant === 'constant' ? page : `${page}, ${variant}`);

const settingsFor = (variant) => ({
  'applications.Catalog.init.contextClass': join(SITE, 'WEB-INF', CATALOGS[variant]),
});

async function loadCatalog(variant) {
  const [file, name] = CATALOGS[variant].split('#');
  const module = await new ModuleLoader().import(join(SITE, 'WEB-INF', file));
  return new module[name]();
}

const loadBenchSite = (variant, data) =>
  loadSite(SITE, { set: { ...settingsFor(variant), 'server.data': data } });

module.exports = { SCENARIOS, SITE, labelOf, loadBenchSite, loadCatalog, settingsFor };
