import { Output, type Render } from '@samovar/runtime';
import { ORDINARY_BYTES } from '../overload/memory-budget';
import { PRIVATE, instructsSharedCaches, madePrivate } from '../response/cache-control';
import type { HeaderList, Outgoing } from '../response/outgoing';
import { NO_BYTES } from '../response/response';
import { scriptNonceOf } from '../response/script-nonce';
import { Delivery } from './delivery';
import type { Exchange } from './exchange';
import { slowDown } from './run-template';

/** Sends the status, the headers and what has been printed so far. The page pauses if its client is behind. */
export function flush(exchange: Exchange): void {
  const { response, outgoing, connection } = exchange;
  if (!(response.content instanceof Output)) return;
  const bytes = exchange.takeOutput(response.content, false);
  if (!response.isCommitted()) writeHead(exchange, null);
  if (!carriesBody(exchange)) return;
  exchange.bytesSent += bytes.length;
  if (!connection) return void outgoing.write(bytes);
  const delivery = (exchange.delivery ??= new Delivery(exchange, connection));
  delivery.write(bytes);
  const { render } = response;
  if (!render || !delivery.isCongested) return;
  if (!render.budget.pacer) slowDown(render as Render<Exchange>);
  render.budget.isDue = true;
}

/** Sends the rest of the response, whose content is bytes by now, and reports the request. */
export function send(exchange: Exchange): void {
  const { response, services } = exchange;
  let body = response.content as Buffer;
  if (services.authoring)
    body = withScript(exchange, body, services.authoring.script(scriptNonceOf(response)));
  if (!response.isCommitted()) writeHead(exchange, body.length);
  if (!carriesBody(exchange)) body = NO_BYTES;
  exchange.bytesSent += body.length;
  markSent(exchange);
  end(exchange, body);
  if (!exchange.isNested) report(exchange);
}

/** Frees what a request holds until it is answered. */
export function markSent(exchange: Exchange): void {
  exchange.state = 'sent';
  if (exchange.bodyShare) exchange.services.bodyMemory.close(exchange.bodyShare);
}

function end(exchange: Exchange, body: Buffer): void {
  const { outgoing, connection } = exchange;
  if (!connection) return void outgoing.end(body);
  if (exchange.delivery || body.length > ORDINARY_BYTES)
    return (exchange.delivery ?? new Delivery(exchange, connection)).end(body);
  outgoing.end(body);
  if (!connection.writableFinished) new Delivery(exchange, connection).adopt(body.length);
}

function writeHead(exchange: Exchange, length: number | null): void {
  const { request, response, outgoing, releaseContext } = exchange;
  const { status } = response;
  const headers: HeaderList = [
    'X-Samovar-Release',
    releaseContext.contents.id,
    'X-Content-Type-Options',
    'nosniff',
  ];
  if (hasContent(status)) {
    headers.push('Content-Type', response.type.header);
    if (length !== null) headers.push('Content-Length', `${length}`);
  } else if (status === 205) {
    // Unlike a 204, a 205 does not tell a client by itself that no body follows.
    headers.push('Content-Length', '0');
  }
  if (response.headers || request.sessions) addOwnHeaders(exchange, headers);
  request.isAnswered = true;
  outgoing.writeHead(status, headers);
}

/** Adds the headers that the site's code has set, and those that the session needs. */
function addOwnHeaders({ request: { sessions }, response, outgoing }: Exchange, headers: HeaderList): void {
  const sessionCookie = sessions?.cookie();
  for (const [key, { name, values }] of response.headers ?? []) {
    // A shared cache that stored the cookie would give one visitor's session to all the others.
    if (sessionCookie && instructsSharedCaches(key)) continue;
    if (sessionCookie && key === 'cache-control') headers.push(name, madePrivate(values));
    else if (key === 'vary') headers.push(name, withOuter(outgoing, key, values));
    else if (key !== 'set-cookie') headers.push(name, values);
  }
  if (sessions?.isUsed && !response.headers?.has('cache-control')) headers.push('Cache-Control', PRIVATE);
  const cookies = [response.valuesOf('set-cookie'), sessionCookie ?? []].flat();
  if (cookies.length > 0) headers.push('Set-Cookie', withOuter(outgoing, 'set-cookie', cookies));
}

/**
 * Keeps the values that an embedding server has already set for a header, which `values` would otherwise
 * replace.
 */
function withOuter(outgoing: Outgoing, key: string, values: readonly string[]): string[] {
  return [outgoing.getHeader(key) ?? [], values].flat().map(String);
}

function hasContent(status: number): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}

function carriesBody({ request, response }: Exchange): boolean {
  return request.method !== 'HEAD' && hasContent(response.status);
}

/**
 * Adds the development script to a page that a browser will show. Fragments and other clients get the body
 * unchanged.
 */
function withScript({ request, response }: Exchange, body: Buffer, script: string): Buffer {
  if (response.type.essence !== 'text/html' || response.getHeader('content-encoding') !== null) return body;
  const end = body.lastIndexOf('</body>');
  if (end < 0 && !request.getHeader('accept')?.includes('text/html')) return body;
  const at = end < 0 ? body.length : end;
  return Buffer.concat([body.subarray(0, at), response.type.charset.encode(script), body.subarray(at)]);
}

function report(exchange: Exchange): void {
  const { request, fault } = exchange;
  exchange.services.onRequest?.({
    release: exchange.releaseContext.contents.id,
    kind: exchange.kind,
    template: exchange.template,
    action: exchange.action,
    method: request.method,
    path: request.uri,
    // A page that fails after a flush has already said 200.
    status: fault && exchange.response.status < 300 ? 500 : exchange.response.status,
    bytes: exchange.bytesSent,
    millis: performance.now() - exchange.started,
    fault,
    blockedValues: exchange.blockedValues,
    request,
  });
}
