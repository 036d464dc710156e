// The servers that an edge is compared with. Each prints its URL when it is ready.
// Usage: node bench/peers/server.js fastify|plain|ceiling FILE#CLASS
const { once } = require('node:events');
const { createServer } = require('node:http');
const { parse } = require('node:querystring');
const { DATA, loadApplication } = require('../scenarios');
const { ENGINES, plainJavaScript } = require('./engines');

const HTML = 'text/html; charset=utf-8';

/** For each path, a function that makes its page from a query and passes it to `send`. */
function routes(application, compile) {
  return Object.entries(DATA).map(([page, load]) => {
    const template = compile(page);
    const answer = (query, send) => {
      const data = load(application, query);
      if (data instanceof Promise) data.then((loaded) => send(template(loaded)));
      else send(template(data));
    };
    return [`/${page}`, answer];
  });
}

function plainRouter(application) {
  const answers = new Map(routes(application, plainJavaScript));
  return (url, send) => {
    const [path, search] = url.split('?');
    answers.get(path)(parse(search), send);
  };
}

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

const SERVERS = {
  /** What a team would otherwise run. As small a page as `hello` needs no engine. */
  fastify(application) {
    const app = require('fastify')();
    const compile = (page) => (page === 'hello' ? plainJavaScript(page) : ENGINES.Eta(page));
    for (const [path, answer] of routes(application, compile)) {
      app.get(path, ({ query }, reply) => answer(query, (html) => void reply.type(HTML).send(html)));
    }
    return app.listen({ host: '127.0.0.1', port: 0 });
  },

  /** Template literals on node:http. */
  plain(application) {
    const route = plainRouter(application);
    return listen(({ url }, response) =>
      route(url, (html) => response.setHeader('content-type', HTML).end(html)),
    );
  },

  /** Node:http sending ready-made bytes: it makes each page only once. */
  ceiling(application) {
    const route = plainRouter(application);
    const made = new Map();
    const send = (response, bytes) =>
      response.writeHead(200, { 'content-type': HTML, 'content-length': bytes.length }).end(bytes);
    return listen(({ url }, response) => {
      if (made.has(url)) send(response, made.get(url));
      else route(url, (html) => send(response, made.set(url, Buffer.from(html)).get(url)));
    });
  },
};

const [kind, context] = process.argv.slice(2);
loadApplication(context).then(SERVERS[kind]).then(console.log);
