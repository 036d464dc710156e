import { typeText } from '@samovar/runtime';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import { conversionCost } from '../types/costs';
import { UNKNOWN, show } from '../types/type';
import { type Callee, type Context, invalid } from './context';
import { convert } from './conversions';
import { checkArguments } from './invocations';
import type { Expression } from './typed-tree';

/** `call name(...)`. */
export function checkTemplateCall(context: Context, { name, args }: syntax.TemplateCall): Expression {
  const { values, block } = checkArguments(context, args);
  const callee = context.site.callee(name.text);
  if (!callee) {
    const hint = context.environment.functions.has(name.text)
      ? ' To use the function of that name, leave out `call`.'
      : didYouMean(name.text, context.site.callableNames());
    return context.error('unknown-template', name, `There is no template \`${name.text}\`.${hint}`);
  }
  if (callee.unknown === 'everything') return invalid(name);

  const { parameters, returns, async } = callee.signature;
  if (values.length !== parameters.length) {
    const count = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
    return context.error(
      'wrong-arguments',
      name,
      `${describe(callee)} takes ${count}, not ${values.length}.`,
    );
  }
  if (callee.signature.block !== (block !== null)) {
    const problem = block
      ? 'takes no block: it is not declared with `{ ... }`'
      : 'needs a block: put `{ }` after the call';
    return context.error('wrong-arguments', name, `${describe(callee)} ${problem}.`);
  }
  const converted = values.map((value, i) => {
    const { name: parameter, type } = parameters[i]!;
    if (conversionCost(context.types, value.type, type) !== undefined) return convert(context, value, type);
    const message = `${describe(callee)} needs ${show(type)} for \`${parameter}\`, not ${show(value.type)}.`;
    return context.error('wrong-arguments', args.values[i]!, message);
  });
  const type = callee.unknown === 'result' ? UNKNOWN : returns;
  return { kind: 'call', template: callee.name, async, args: converted, block, type, span: name };
}

function describe({ name, signature }: Callee): string {
  return `\`${name}(${signature.parameters.map((each) => `${typeText(each.type)} ${each.name}`).join(', ')})\``;
}
