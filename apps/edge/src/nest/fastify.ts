import type { RequestListener, Server } from 'node:http';
import { type FastifyInstance, fastify } from 'fastify';

const UNPARSED = Object.freeze({});

/** A Fastify that hands every request to `handle` as it came: the host parses only what a page asks for. */
export function createFastify(server: Server, handle: RequestListener): FastifyInstance {
  const instance = fastify({
    serverFactory: () => server,
    // The server answers these itself.
    clientErrorHandler: () => undefined,
    // A URL that the router cannot decode gets the site's own error page.
    frameworkErrors: (_error, request, reply) => handle(request.raw, reply.hijack().raw),
    genReqId: () => '',
    routerOptions: { querystringParser: () => UNPARSED },
  });
  // Being the first hook, it comes before those of Nest and before any body is read, whatever the method.
  instance.addHook('onRequest', (request, reply, _done) => handle(request.raw, reply.hijack().raw));
  // It is never reached, but without a route each request would be looked up twice.
  return instance.all('*', () => undefined);
}
