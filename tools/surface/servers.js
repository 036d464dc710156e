const assert = require('node:assert/strict');
const { createJiti } = require('jiti');

const jiti = createJiti(__filename);
const { cleanUp } = jiti('@samovar/testing/cleanup');
const { Cluster, TOKEN } = jiti('@samovar/testing/cluster');
const { folderWith } = jiti('@samovar/testing/folders');
const { startSamovar } = jiti('@samovar/testing/processes');

// No server lists its routes, so these are tried. Add a new route here.
const CONSOLE_PAGES = `dashboard compile cluster releases diff audit templates viewer janitor functions applications type
  console instrumentation template_info timelapse logs configuration servlet_engine system_information echo_request`;
const CONSOLE_ACTIONS = 'compile publish promote rollback run logout';
const SYSTEM_ROUTES = [
  ...['', '/', '/console', '/console/', '/login', '/teaservlet/Admin', '/status.json', '/preview/'],
  ...CONSOLE_PAGES.split(/\s+/).map((page) => `/console?page=${page}`),
  ...CONSOLE_ACTIONS.split(' ').map((action) => `/console/${action}`),
].map((route) => `/system${route}`);
const OPS_ROUTES = ['/healthz', '/readyz', '/metrics'];
const WATCH_ROUTES = ['/system/reload', '/system/reload.js'];

const SITE = { 'index.tea': '<% template index() %>Hello' };

/** The routes and metrics of real servers, which are started on loopback and stopped again. */
async function readServers() {
  try {
    const cluster = await Cluster.prepare({ files: SITE });
    const [staging, edge, serve] = await Promise.all([
      cluster.startStaging(),
      // Some metrics exist only where there are several workers.
      cluster.startEdge({ args: ['--workers', '2'] }),
      startSamovar(['serve', folderWith(SITE), '--watch']),
    ]);
    await cluster.converged();
    await Promise.all([edge, serve].map(async ({ url }) => (await fetch(url)).text()));
    return {
      routes: [
        ...(await routesOf('staging', staging.url, SYSTEM_ROUTES, [
          '/system/console?page=none',
          '/system/console/none',
        ])),
        ...(await routesOf('staging ops', staging.opsUrl, OPS_ROUTES, ['/none'])),
        ...(await routesOf('edge ops', edge.opsUrl, OPS_ROUTES, ['/none'])),
        ...(await routesOf('serve', serve.url, WATCH_ROUTES, ['/system/none'])),
      ],
      metrics: [...(await metricsOf('staging', staging.opsUrl)), ...(await metricsOf('edge', edge.opsUrl))],
    };
  } finally {
    await cleanUp();
  }
}

/** `unknown` are routes that do not exist. If they were answered too, an answer would prove nothing. */
async function routesOf(server, url, routes, unknown) {
  for (const route of unknown) assert(!(await isAnswered(url + route)), `${server} answers ${route}`);
  const lines = [];
  for (const route of routes) if (await isAnswered(url + route)) lines.push(`${server} ${route}`);
  return lines;
}

/** A route that takes only POST answers a GET with 405. */
async function isAnswered(url) {
  const { status, body } = await fetch(url, {
    redirect: 'manual',
    headers: { authorization: `Bearer ${TOKEN}` },
  });
  await body?.cancel();
  return status < 400 || status === 405;
}

async function metricsOf(server, opsUrl) {
  const text = await (await fetch(`${opsUrl}/metrics`)).text();
  const families = [...text.matchAll(/^# TYPE (\w+) (\w+)$/gm)].map(([, name, type]) => `${name}: ${type}`);
  // Node's own metrics have labels only once something has happened, such as a garbage collection.
  const labels = [...text.matchAll(/^(?!samovar_nodejs_)(\w+)\{(.*)\}/gm)].flatMap(([, name, pairs]) =>
    [...pairs.matchAll(/(\w+)="/g)].map(([, label]) => `${name}{${label}}`),
  );
  return [...families, ...labels].map((line) => `${server} ${line}`);
}

module.exports = { readServers };
