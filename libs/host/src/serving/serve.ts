import { Output, toFault } from '@samovar/runtime';
import type { ServerResponse } from 'node:http';
import type { Page } from '../api';
import { ORDINARY_BYTES } from '../overload/memory-budget';
import { Overloaded } from '../overload/refusals';
import type { Incoming } from '../request/incoming';
import { UTF_8 } from '../response/charsets';
import { HttpError } from '../response/http-error';
import { BufferedOutgoing } from '../response/outgoing';
import { reportBlockedValues } from './blocked-values';
import { isClosed, onClose } from './connection';
import { MOST_SLACK } from './delivery';
import { dispatch } from './dispatch';
import { Exchange, type ReleaseContext } from './exchange';
import { respondToFailure, showError } from './failures';
import { isNegotiable, negotiate } from './negotiation';
import { markSent, send } from './send';

/** Decides a response. Gives a promise only if it has to wait. */
export type Step = (exchange: Exchange) => void | Promise<void>;

/** Serves a request that came over a connection, unless its client has gone. It never throws. */
export function serveClient(exchange: Exchange, connection: ServerResponse): void {
  const { backlog } = exchange.services;
  // A request that may change something is run even so: a beacon's sender never waits for the answer.
  if (!backlog.isBehind(exchange.started) || exchange.request.method !== 'GET') return serve(exchange);
  backlog.add(() => {
    if (isClosed(connection)) noteClientGone(exchange);
    serve(exchange, exchange.state === 'open' ? dispatch : () => exchange.throwIfGivenUp());
  });
}

/** Runs a request to its end and sends the response. It never throws. */
function serve(exchange: Exchange, step: Step = dispatch): void {
  try {
    const pending = step(exchange);
    if (!pending) return conclude(exchange);
    const { connection } = exchange;
    if (connection) onClose(connection, () => noteClientGone(exchange));
    pending.then(() => conclude(exchange)).catch((thrown: unknown) => recover(exchange, thrown));
  } catch (thrown) {
    recover(exchange, thrown);
  }
}

/** Serves a request that has no socket. */
export function serveLocally(
  releaseContext: ReleaseContext,
  incoming: Incoming,
  { step, isNested }: { readonly step?: Step; readonly isNested?: boolean } = {},
): Promise<Page> {
  return new Promise((resolve, reject) => {
    const outgoing = new BufferedOutgoing((sent) => resolve({ ...sent, fault: exchange.fault }), reject);
    const exchange = new Exchange(releaseContext, incoming, outgoing, isNested);
    serve(exchange, step);
  });
}

function noteClientGone(exchange: Exchange): void {
  if (exchange.state !== 'open') return;
  exchange.services.refusals.note('client_gone', exchange);
  exchange.giveUp();
}

/** Refuses a large response while there is no memory for it to wait in. @throws Overloaded */
function requireRoom(exchange: Exchange, bytes: number): void {
  const { request, response, services, connection, kind } = exchange;
  if (!connection || kind === 'asset' || request.method === 'HEAD' || response.isCommitted()) return;
  // A 503 invites the client to try again, so a request that may have changed something goes first.
  if (services.responseMemory.makeRoom(MOST_SLACK * bytes, request.method !== 'GET')) return;
  services.refusals.note('response_memory', exchange);
  throw new Overloaded();
}

/** Throws only before anything is sent: a page may turn out to be too large, or to have data where none can go. */
function conclude(exchange: Exchange): void {
  const { request, response, bare } = exchange;
  const { content } = response;
  const bytes = content instanceof Output ? content.size : content instanceof HttpError ? 0 : content.length;
  if (bytes > ORDINARY_BYTES) requireRoom(exchange, bytes);
  const needsMore = request.sessions?.isUsed || isNegotiable(exchange);
  if (response.content instanceof Output) {
    // A pipelined response has no socket until its turn comes, and would hold the shared buffer while it
    // waits.
    if (bare?.socket && response.type.charset === UTF_8 && !needsMore)
      return deliverInPlace(exchange, response.content, bare);
    response.content = exchange.takeOutput(response.content);
  }
  if (response.content instanceof HttpError || needsMore) {
    concludeSlowly(exchange).catch((thrown: unknown) => abandon(exchange, thrown));
  } else {
    deliver(exchange);
  }
}

function recover(exchange: Exchange, thrown: unknown): void {
  try {
    respondToFailure(exchange, thrown);
    conclude(exchange);
  } catch (worse) {
    abandon(exchange, worse);
  }
}

async function concludeSlowly(exchange: Exchange): Promise<void> {
  const { request, response } = exchange;
  await showError(exchange);
  // Code that is still running, as after a deadline, must not change the response during the wait.
  response.ended = true;
  try {
    // The session is saved before the response is sent, so that the visitor's next request finds it on any
    // edge.
    await request.sessions?.save();
  } catch (thrown) {
    response.ended = false;
    response.headers = null;
    respondToFailure(exchange, thrown);
    await showError(exchange);
  }
  if (isNegotiable(exchange)) {
    response.ended = false;
    const compressing = negotiate(exchange);
    response.ended = true;
    await compressing;
  }
  deliver(exchange);
}

/**
 * Sends a page straight from its render buffer, without a copy. The buffer is reused once the socket has
 * written all of it.
 */
function deliverInPlace(exchange: Exchange, output: Output, bare: ServerResponse): void {
  output.setLanguage(exchange.response.type.language);
  const { bytes, giveBack } = output.lend();
  reportBlockedValues(exchange, output);
  exchange.response.content = bytes;
  deliver(exchange);
  if (bare.writableFinished) giveBack();
  else bare.once('finish', giveBack);
}

function deliver(exchange: Exchange): void {
  try {
    send(exchange);
  } catch (thrown) {
    abandon(exchange, thrown);
  }
}

/** The last resort: the connection is closed, and the process goes on. */
function abandon(exchange: Exchange, thrown: unknown): void {
  exchange.services.log.error('cannot send a response', { ...exchange.logFields(), err: toFault(thrown) });
  markSent(exchange);
  exchange.outgoing.destroy();
}
