const path = require('node:path');
const Fastify = require('fastify');
const { openSite } = require('samovar');

async function main() {
  const site = await openSite(path.join(__dirname, 'site'));
  const app = Fastify();

  app.get('/orders/:id', async (request, reply) => {
    const page = await site.render('order', { id: request.params.id, items: ['Sencha', 'Milk & honey'] });
    return reply.code(page.status).headers(page.headers).send(page.body);
  });

  // What Fastify has no route for is the site's: its pages, actions and static files.
  app.addHook('onRequest', async (request, reply) => {
    if (!request.is404) return;
    reply.hijack();
    site.handle(request.raw, reply.raw);
  });

  app.addHook('onClose', () => site.close());
  console.log(await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }));
}

main();
