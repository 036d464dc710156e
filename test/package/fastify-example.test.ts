import path from 'node:path';
import { Running } from '@samovar/testing/processes';

test('the Fastify example serves its own route and the site', async () => {
  const script = path.join(__dirname, '../../examples/fastify/server.js');
  const [url] = await new Running(process.execPath, [script], { env: { PORT: '0' } }).waitFor(
    /http:\S+(?=\n)/,
  );
  const get = async (page: string) => (await fetch(url + page)).text();

  expect(await get('/orders/%3C7')).toContain(
    '<h1>Order &lt;7</h1>\n<ul><li>Sencha</li><li>Milk &amp; honey</li>',
  );
  expect(await get('/')).toContain('Samovar routed this page');
  expect((await fetch(`${url}/order`)).status).toBe(404);
});
