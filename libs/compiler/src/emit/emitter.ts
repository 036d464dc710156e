import { featureRequirement, isBlockType } from '@samovar/runtime';
import type { CheckedTemplate } from '../check/typed-tree';
import { declarable } from '../types/type';
import { type EmitOptions, Module, quote } from './module';
import { type EmittedFunction, FunctionWriter } from './function-writer';
import { statementsCode } from './statements';

export interface Emitted {
  /** The body of a function of `rt` and `program`, which the runtime's `loadTemplate` takes. */
  readonly code: string;
  readonly isAsync: boolean;
  readonly requires: readonly string[];
}

export function emit(template: CheckedTemplate, options: EmitOptions): Emitted {
  const module = new Module(options);
  const { parameters, takesBlock, returns, span } = template;
  const variant = (givenAsyncBlock: boolean): EmittedFunction =>
    new FunctionWriter(module, givenAsyncBlock, statementsCode).template(
      template,
      parameters.map(({ slot }) => slot),
      takesBlock,
    );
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
    '};',
  ].join('\n');
  return { code, isAsync: call.isAsync, requires: [...module.requires].sort() };
}

/** Whether a parameter's default is an asynchronous block, which every variant must then wait for. */
function hasAsyncDefault({ body }: CheckedTemplate, module: Module): boolean {
  const defaults = body.flatMap((node) =>
    node.kind === 'if' && node.test.kind === 'isOmitted' ? node.then : [],
  );
  const writer = new FunctionWriter(module, false, statementsCode);
  return defaults.some(
    (node) => node.kind === 'store' && node.value.kind === 'block' && writer.block(node.value.body).isAsync,
  );
}
