import { findInOtherReleases } from '../assets/other-releases';
import { serveAsset } from '../assets/serve-asset';
import { readBody } from '../request/body';
import { bodyStreamOf } from '../request/incoming';
import { localPath } from '../response/headers';
import { HttpError } from '../response/http-error';
import { type Route, actionFor, methodsOf } from '../routing/router';
import { runAction, runChain } from './chain';
import type { Exchange } from './exchange';
import { runPage } from './run-template';

const FORM_METHODS = new Set(['PUT', 'PATCH', 'DELETE']);

/** Finds what a request's URL leads to, and runs it. */
export function dispatch(exchange: Exchange): void | Promise<void> {
  const { request } = exchange;
  const route = exchange.releaseContext.router.find(request.uri);
  if (!route) throw new HttpError(404);
  request.address = route.address;
  if (request.method === 'GET' || request.method === 'HEAD') {
    const finding = route.template || route.asset ? undefined : findInOtherReleases(exchange, route);
    if (!finding) return run(exchange, route);
    return finding.then((asset) => (asset ? serveAsset(exchange, asset) : run(exchange, route)));
  }

  // Checked first, so that a body which nothing would take is never held in memory.
  if (route.actions.length === 0 && !methodsOf(route).includes(request.method))
    return refuse(exchange, route);
  return receiveBody(exchange).then(() => {
    const wanted = request.method === 'POST' && route.actions.length > 0 && request.getParameter('_method');
    if (wanted && FORM_METHODS.has(wanted.toUpperCase())) request.method = wanted.toUpperCase();
    return run(exchange, route);
  });
}

export async function receiveBody(exchange: Exchange): Promise<void> {
  const { request } = exchange;
  const stream = bodyStreamOf(request.incoming);
  if (stream) request.receive(await readBody(stream, exchange));
}

function run(exchange: Exchange, route: Route): void | Promise<void> {
  const { method } = exchange.request;
  const { actions, filters, template, asset } = route;
  const match = actions.length > 0 && actionFor(route, method);
  if (match) {
    exchange.kind = 'action';
    exchange.action = match.action.label;
    return runChain(exchange, filters, () => runAction(exchange, match));
  }

  const isRead = method === 'GET' || method === 'HEAD';
  if (!isRead && method !== 'POST') return refuse(exchange, route);
  if (template) {
    exchange.kind = 'template';
    exchange.template = template.name;
    if (filters.length === 0) return runPage(exchange, template);
    return runChain(exchange, filters, () => runPage(exchange, template));
  }
  if (route.isFolder) return redirectToFolder(exchange, route);
  if (!asset || !isRead) return refuse(exchange, route);
  return serveAsset(exchange, asset);
}

function redirectToFolder({ request, response }: Exchange, { address }: Route): void {
  const end = request.getContextPath().length + address.raw.length;
  const path = `${request.uri.slice(0, end)}/${request.uri.slice(end)}`;
  // After a 302 a browser would send a GET, and the form would be lost.
  const status = request.method === 'POST' ? 307 : 302;
  response.redirect(status, localPath(path) + (request.query === null ? '' : `?${request.query}`));
}

function refuse(exchange: Exchange, route: Route): Promise<void> {
  const methods = methodsOf(route);
  if (methods.length > 0) {
    exchange.response.setHeader('Allow', methods.join(', '));
    throw new HttpError(405);
  }
  const filters = route.filters.filter(({ runsIfNotFound }) => runsIfNotFound);
  if (filters.length === 0) throw new HttpError(404);
  return runChain(exchange, filters, () => exchange.response.refuse(new HttpError(404)));
}
