import { featureRequirement, isBlockType } from '@samovar/runtime';
import type { CheckedTemplate } from '../check/typed-tree';
import { Tracker } from '../look-ahead/query-hooks';
import { planTemplate } from '../look-ahead/template-plan';
import { declarable } from '../types/type';
import { type EmitOptions, Module, quote } from './module';
import { type EmittedFunction, FunctionWriter, PLAIN_VARIANT } from './function-writer';
import { statementsCode } from './statements';

export interface Emitted {
  /** The body of a function of `rt` and `program`, which the runtime's `loadTemplate` takes. */
  readonly code: string;
  readonly isAsync: boolean;
  /** Whether the template may wait for a query. */
  readonly reachesQuery: boolean;
  readonly requires: readonly string[];
}

/** @param hasQueries whether any function or method of the site is a query */
export function emit(template: CheckedTemplate, options: EmitOptions, hasQueries: boolean): Emitted {
  const module = new Module(options);
  const { parameters, takesBlock, returns, span } = template;
  const plan = hasQueries ? planTemplate(template, module) : null;
  const reachesQuery = plan?.reachesQuery ?? false;
  const variant = (givenAsyncBlock: boolean): EmittedFunction => {
    const tracker = plan && (reachesQuery || givenAsyncBlock) ? new Tracker(plan, module) : null;
    const writer = new FunctionWriter(module, { givenAsyncBlock, hasQueries, tracker }, statementsCode);
    return writer.template(
      template,
      parameters.map(({ slot }) => slot),
      takesBlock,
    );
  };
  // A template that takes a block is emitted in two variants, so that it makes a page asynchronous only if
  // that page's block is.
  const call = variant(hasAsyncDefault(template, module));
  const takesNamedBlock = parameters.some(({ type }) => isBlockType(type));
  if (takesNamedBlock) module.requires.add(featureRequirement('block parameters'));
  if (parameters.some(({ hasDefault }) => hasDefault))
    module.requires.add(featureRequirement('default parameters'));
  const callWithAsyncBlock =
    takesBlock || takesNamedBlock ? [`callWithAsyncBlock: ${variant(true).code},`] : [];
  const code = [
    "'use strict';",
    module.declarations(),
    'return {',
    `async: ${call.isAsync}, guarded: ${options.guardian}, lastLine: ${options.source.lineAt(span.end)},`,
    `returns: ${quote(declarable(returns))},`,
    `call: ${call.code},`,
    ...callWithAsyncBlock,
    ...(plan ? [`plan: ${plan.code},`] : []),
    '};',
  ].join('\n');
  return { code, isAsync: call.isAsync, reachesQuery, requires: [...module.requires].sort() };
}

/** Whether a parameter's default is an asynchronous block, which every variant must then wait for. */
function hasAsyncDefault({ body }: CheckedTemplate, module: Module): boolean {
  const defaults = body.flatMap((node) =>
    node.kind === 'if' && node.test.kind === 'isOmitted' ? node.then : [],
  );
  const writer = new FunctionWriter(module, PLAIN_VARIANT, statementsCode);
  return defaults.some(
    (node) => node.kind === 'store' && node.value.kind === 'block' && writer.block(node.value.body).isAsync,
  );
}
