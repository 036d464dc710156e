import { Abort, type Render } from '@samovar/runtime';
import type { CoreFunctions } from '@samovar/stdlib';
import { convertArguments } from '../binding/arguments';
import { bindParameters } from '../binding/parameters';
import { PacedRender } from '../overload/paced-render';
import type { Template } from '../release/contents';
import type { Exchange } from './exchange';

/** Ends a slow render that has had no effect yet, so that it can begin again in time slices. */
class Restart extends Abort {}

/** Runs a template with its arguments from the request's parameters. */
export function runPage(exchange: Exchange, template: Template): void | Promise<void> {
  const { parameters } = template.signature;
  const render = exchange.releaseContext.program.start(exchange);
  const args =
    parameters.length === 0
      ? parameters
      : bindParameters(parameters, exchange.request.parameters(), render.budget);
  exchange.hasOwnArguments = true;
  return runTemplate(render, template, args);
}

/** Runs a template that code chose, with that code's values as its arguments. */
export function forward(
  exchange: Exchange,
  template: Template,
  values: Readonly<Record<string, unknown>>,
): void | Promise<void> {
  const { program } = exchange.releaseContext;
  exchange.hasOwnArguments = false;
  return runTemplate(program.start(exchange), template, convertArguments(template, values, program));
}

/**
 * Puts a page in the slow lane from within its render. That render runs code which can pause only where it waits, so
 * it begins again if nobody could tell. Otherwise it runs on, because no application may be called twice.
 */
export function slowDown(render: Render<Exchange>): void {
  const { host: exchange, budget } = render;
  const { slowLane, pureProviders } = exchange.services;
  const page = slowLane.admit(exchange.rendered, budget.millis);
  if (exchange.hasOwnArguments && render.usedProviders().every((id) => pureProviders.has(id)))
    render.halt(new Restart());
  budget.pacer = new PacedRender(render, page);
}

/** Makes a template's output the content of the response. */
function runTemplate(
  render: Render<Exchange>,
  template: Template,
  args: readonly unknown[],
): void | Promise<void> {
  const exchange = render.host;
  const { response } = exchange;
  exchange.throwIfGivenUp();
  exchange.rendered = template.name;
  if (response.locale) (render.provider('builtin:CoreFunctions') as CoreFunctions).setLocale(response.locale);
  const page = exchange.services.slowLane.find(template.name);
  const paced = page && (render.budget.pacer = new PacedRender(render, page));
  response.replace(render.out);
  render.out.setLanguage(response.type.language);
  response.render = render;
  let pending: void | Promise<void>;
  try {
    // The first slices of all the requests that have piled up would add to the delay.
    pending =
      paced && exchange.services.backlog.isBehind(performance.now())
        ? runLater(paced, render, template, args)
        : render.run(template.name, args);
  } catch (thrown) {
    return fail(render, template, thrown);
  }
  if (!pending) return finish(render);
  return pending.then(
    () => finish(render),
    (thrown: unknown) => fail(render, template, thrown),
  );
}

async function runLater(
  paced: PacedRender,
  render: Render,
  { name }: Template,
  args: readonly unknown[],
): Promise<void> {
  await paced.waitToStart();
  return render.run(name, args);
}

function finish({ host: { response }, budget }: Render<Exchange>, thrown?: unknown): void {
  if (response.render?.budget === budget) response.render = null;
  if (budget.pacer instanceof PacedRender) budget.pacer.end(thrown);
}

function fail(render: Render<Exchange>, template: Template, thrown: unknown): void | Promise<void> {
  finish(render, thrown);
  if (thrown instanceof Restart) return runPage(render.host, template);
  throw thrown;
}
