// Fastify with Eta: what a team would otherwise run. Prints its URL when ready.
const fastify = require('fastify');
const { loadCatalog } = require('../catalogs');
const { Eta } = require('./engines');

async function main(variant) {
  const catalog = await loadCatalog(variant);
  const app = fastify();
  const send = (reply, html) => void reply.type('text/html; charset=utf-8').send(html);
  // As small a page as this needs no engine at all.
  app.get('/hello', ({ query }, reply) => {
    const name = String(query.name || 'World').replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
    send(reply, `<p>Hello, ${name}!</p>`);
  });
  for (const page of ['table', 'shop']) {
    const render = Eta(page);
    app.get(`/${page}`, (_request, reply) => {
      const products = catalog.getProducts();
      if (Array.isArray(products)) send(reply, render(products));
      else products.then((loaded) => send(reply, render(loaded)));
    });
  }
  console.log(await app.listen({ host: '127.0.0.1', port: 0 }));
}

main(process.argv[2]);
