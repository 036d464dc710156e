import { Abort, Fault, LimitBreach } from '@samovar/runtime';
import { SAFE_METHODS } from '../request/methods';
import { Ended } from '../response/response';
import type { ActionMatch, MappedFilter } from '../routing/route-table';
import { applyAnswer } from './answers';
import { withDeadline } from './deadline';
import type { Exchange } from './exchange';
import { respondToFailure } from './failures';

/** Runs filters around an action or a template, all within the time limit of a page. */
export function runChain(
  exchange: Exchange,
  filters: readonly MappedFilter[],
  last: () => void | Promise<void>,
): Promise<void> {
  const from = async (index: number): Promise<void> => {
    // A filter that calls `next` after the deadline must not start the rest of the chain.
    if (exchange.fault) return;
    const filter = filters[index];
    return filter ? runFilter(exchange, filter, () => from(index + 1)) : last();
  };
  const millis = exchange.services.settings['limits.wallTime'];
  exchange.filters = filters;
  return withDeadline(from(0), millis, () => new LimitBreach('time', `the request took over ${millis} ms`));
}

export async function runAction(exchange: Exchange, { action, params }: ActionMatch): Promise<void> {
  const { request, response } = exchange;
  if (action.checksCsrf && !SAFE_METHODS.has(request.method)) await request.sessionScope().checkCsrfToken();
  request.params = params;
  const answer = await action.run(request, response);
  if (response.ended) throw new Ended();
  await applyAnswer(exchange, answer, `the action ${action.label}`);
}

async function runFilter(exchange: Exchange, filter: MappedFilter, rest: () => Promise<void>): Promise<void> {
  const { request, response } = exchange;
  const name = `the filter ${filter.pattern.text} of ${filter.application}`;
  let running: Promise<void> | undefined;

  const next = (): Promise<void> => {
    if (running) throw new Fault(`${name} called next() twice`);
    if (response.ended) throw new Ended();
    // To a filter, a redirect or a refusal further in is a response like any other.
    running = rest().catch((thrown: unknown) => {
      if (!(thrown instanceof Abort)) throw thrown;
      respondToFailure(exchange, thrown);
    });
    running.catch(() => undefined);
    return running;
  };

  let answer;
  try {
    answer = await filter.run(request, response, next);
  } finally {
    // The filter may have called `next` without awaiting it.
    await running?.catch(() => undefined);
  }
  if (response.ended) throw new Ended();
  if (answer != null) {
    // The filter is replacing the content, so the headers that described the old content are dropped.
    if (running) response.restart();
    return applyAnswer(exchange, answer, name);
  }
  if (!running) throw new Fault(`${name} neither answered nor called next()`);
  return running;
}
