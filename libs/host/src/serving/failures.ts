import { Abort, type Fault, LimitBreach, Output, toFault } from '@samovar/runtime';
import { Overloaded } from '../overload/refusals';
import { JSON_TYPE } from '../response/content-type';
import { errorPage, reasonOf } from '../response/error-page';
import { HttpError } from '../response/http-error';
import { Ended, NO_BYTES } from '../response/response';
import { CLIENT_GONE, type Exchange } from './exchange';
import { forward } from './run-template';

/** Turns whatever the site's code threw into the matching response. */
export function respondToFailure(exchange: Exchange, thrown: unknown): void {
  const { response } = exchange;
  const wasEnded = response.ended;
  response.ended = false;
  response.stopRender();
  if (thrown instanceof HttpError) {
    // A page's own headers, such as its caching, must not go with a refusal that the page did not ask for.
    if (thrown instanceof Overloaded) response.headers = null;
    if (!wasEnded) response.refuse(thrown);
  } else if (exchange.state === 'given up' && isCancellation(thrown)) {
    response.refuse(new HttpError(CLIENT_GONE));
  } else if (!(thrown instanceof Abort)) {
    exchange.fault ??= logFault(exchange, thrown);
    // Headers that were meant for the page, such as its caching, must not go with the error.
    response.headers = null;
    response.refuse(new HttpError(500));
    if (thrown instanceof LimitBreach && thrown.limit === 'time')
      exchange.request.abort('TimeoutError', thrown.message);
  }
}

/** Whether an application only did what the request's signal asked of it. */
function isCancellation(thrown: unknown): boolean {
  const { name, cause } = Object(thrown) as Partial<Error>;
  return name === 'AbortError' || (cause as Partial<Error> | undefined)?.name === 'AbortError';
}

export function logFault(exchange: Exchange, thrown: unknown, prefix = ''): Fault {
  const fault = toFault(thrown);
  exchange.services.log.error(prefix + fault.message, { ...exchange.logFields(), err: fault });
  return fault;
}

/** If the response is an error, makes its page. */
export async function showError(exchange: Exchange): Promise<void> {
  const { request, response, fault, services, releaseContext } = exchange;
  const error = response.content;
  if (!(error instanceof HttpError)) return;
  if (exchange.state === 'given up') return response.replace(NO_BYTES);
  const { status, message } = error;

  if (fault) {
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('X-Request-Id', request.getId());
  }
  if (status === 503 && response.getHeader('retry-after') === null) response.setHeader('Retry-After', 5);

  if (wantsJson(request.getHeader('accept') ?? '')) {
    response.type = JSON_TYPE;
    response.replace(Buffer.from(JSON.stringify({ status, message: message ?? reasonOf(status) })));
  } else if (fault && services.authoring) {
    response.replace(Buffer.from(services.authoring.faultPage(fault, releaseContext.contents.id)));
  } else if (!(await runErrorTemplate(exchange, error))) {
    response.refuse(error);
    response.replace(Buffer.from(errorPage(status, message, fault && request.getId())));
  }
}

function wantsJson(accept: string): boolean {
  return accept.includes('application/json') && !accept.includes('text/html');
}

/** Gives false if the site has no template for this error, or if that fails too. */
async function runErrorTemplate(exchange: Exchange, { status, message }: HttpError): Promise<boolean> {
  const { request, response } = exchange;
  const template = exchange.releaseContext.contents.errorTemplate(status);
  if (!template) return false;

  const offered = {
    status,
    message: message ?? reasonOf(status),
    path: request.uri,
    requestId: request.getId(),
  };
  const wanted = new Set(template.signature.parameters.map(({ name }) => name));
  try {
    await forward(
      exchange,
      template,
      Object.fromEntries(Object.entries(offered).filter(([name]) => wanted.has(name))),
    );
    if (response.content instanceof Output) response.content = exchange.takeOutput(response.content);
    return !(response.content instanceof HttpError);
  } catch (thrown) {
    response.ended = false;
    if (!(thrown instanceof Abort))
      logFault(exchange, thrown, `the error template ${template.name} failed: `);
    // The error template may redirect the visitor, for example to a log-in page.
    return thrown instanceof Ended && !(response.content instanceof HttpError);
  }
}
