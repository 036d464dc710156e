import type { Render } from '@samovar/runtime';
import { convertArguments } from '../binding/arguments';
import type { Template } from '../release/contents';
import type { Exchange } from './exchange';

/** Makes a template's output the content of the response. */
export function runTemplate(
  render: Render<Exchange>,
  { name }: Template,
  args: readonly unknown[],
): void | Promise<void> {
  const { response } = render.host;
  response.replace(render.out);
  response.render = render;
  const finish = (): void => {
    if (response.render === render) response.render = null;
  };
  let pending: void | Promise<void>;
  try {
    pending = render.run(name, args);
  } catch (thrown) {
    finish();
    throw thrown;
  }
  return pending ? pending.finally(finish) : finish();
}

/** Runs a template that code chose, with that code's values as its arguments. */
export function forward(
  exchange: Exchange,
  template: Template,
  values: Readonly<Record<string, unknown>>,
): void | Promise<void> {
  const { program } = exchange.releaseContext;
  return runTemplate(program.start(exchange), template, convertArguments(template, values, program));
}
