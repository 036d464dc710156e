import { type Files, startSite, templates } from '@samovar/testing/hosted-site';

const DATA = '<i>';

test('no order of content types, flushes and ways of printing sends data unescaped as markup', async () => {
  const printers = [
    's',
    "'-' & s",
    'kept = capture() { s } kept',
    "cache('same', 60000) { s }",
    "insertPath('/plain')",
  ];
  const types = [
    "setContentType('text/plain')",
    "setHeader('content-type', 'text/html')",
    "setContentType('text/xml')",
  ];
  const steps = [...types, 'flushBuffer()', ...printers];
  // One template runs the steps in the order that the request gives.
  const branches = steps.map((step, index) => `if (step == ${index}) { ${step} }`).join('\n');
  const site = await startSite(
    templates({
      'steps(int[] order, String s)': `foreach (step in order) { ${branches} }`,
      'plain(String s)': "setContentType('text/plain') s flushBuffer() s",
    }),
  );

  const longer = (orders: number[][]) =>
    orders.flatMap((order) => steps.map((_, index) => [...order, index]));
  const seen = new Set<string>();
  for (const order of longer(longer(longer(longer([[]]))))) {
    const { status, text, headers } = await site.get(`/steps?s=${DATA}&order=${order.join('&order=')}`);
    if (text) seen.add(`${status} ${headers['content-type']}: ${text.includes(DATA) ? 'raw' : 'escaped'}`);
  }
  expect([...seen].sort()).toEqual([
    '200 text/html; charset=utf-8: escaped',
    '200 text/plain; charset=utf-8: raw',
    '200 text/xml; charset=utf-8: escaped',
  ]);
});

test("a visitor's string stays data in a field that an application declared as something else", async () => {
  const fields = {
    a: 'int',
    b: 'long',
    c: 'double',
    d: 'float',
    e: 'number',
    f: 'boolean',
    g: 'Date',
    h: 'Html',
  };
  const names = Object.keys(fields);
  const files: Files = {
    'WEB-INF/teaservlet.properties': 'applications.Orders.class = ./orders.ts#Orders',
    'WEB-INF/orders.ts': `import type { ApplicationRequest, Html, double, float, int, long } from 'samovar';
      interface Order { ${Object.entries(fields)
        .map(([name, type]) => `${name}: ${type}`)
        .join('; ')} }
      export class Orders {
        createContext(request: ApplicationRequest) { return { getOrder: () => request.getJson() as Order }; }
      }`,
    ...templates({
      order: `o = getOrder() ${names.map((name) => `o.${name} x = '' & o.${name} '<p>' x #(o.${name}) '<script>' x '</script>'`).join('\n')}`,
    }),
  };
  const site = await startSite(files, { set: { 'template.exception.guardian': 'true' } });
  const text = await site.text('/order', {
    body: JSON.stringify(Object.fromEntries(names.map((name) => [name, DATA]))),
    headers: { 'content-type': 'application/json' },
  });
  expect(text.match(/<p>/g)).toHaveLength(names.length);
  expect(text).not.toContain(DATA);
});
