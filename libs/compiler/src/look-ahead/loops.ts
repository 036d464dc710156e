import type { Each, Range, Slot } from '../check/typed-tree';
import { local } from '../emit/module';
import { type Code, type Step, code } from './computations';

/**
 * The variables in which a plan keeps a loop's progress. The template's own code assigns them too, so that a
 * look-ahead can take over in the middle of the loop.
 */
export function loopVariables({ id }: Slot): Record<'items' | 'values' | 'index' | 'low' | 'high', string> {
  return {
    items: `items$${id}`,
    values: `values$${id}`,
    index: `index$${id}`,
    low: `low$${id}`,
    high: `high$${id}`,
  };
}

export function set(to: string, value: Code | null): Step {
  return { kind: 'set', to, value };
}

function breakIf(test: Code): Step {
  return { kind: 'if', test, then: [{ kind: 'break' }], otherwise: [] };
}

export function rangeSteps(
  { slot, companion, reverse }: Range,
  bounds: { readonly low: Code; readonly high: Code },
  body: readonly Step[],
): Step[] {
  const { low, high } = loopVariables(slot);
  const at = local(slot);
  const [first, last, back, forth, beyond] = reverse
    ? [high, low, '++', '--', '<']
    : [low, high, '--', '++', '>'];
  const pass = [
    set(at, code(`${forth}${at}`, at)),
    breakIf(code(`${at} ${beyond} ${last}`, at, last)),
    ...(companion ? [set(local(companion.slot), code(`Number(${at} - ${low}) | 0`, at, low))] : []),
    ...body,
  ];
  return [
    set(low, bounds.low),
    set(high, bounds.high),
    set(at, code(`${back}${first}`, first)),
    { kind: 'loop', body: pass },
  ];
}

export function eachSteps(
  { slot, companion, reverse }: Pick<Each, 'slot' | 'companion' | 'reverse'>,
  source: Code,
  body: readonly Step[],
): Step[] {
  const { items, values, index } = loopVariables(slot);
  const fromSource = (text: string): Code => ({ ...source, text: `rt.toSequence(${text}, budget)` });
  const hasValues = companion?.holds === 'value';
  const beside = hasValues ? code(`${values}[${index}]`, values, index) : code(index, index);
  const pass = [
    set(index, code(`${index} ${reverse ? '-' : '+'} 1`, index)),
    breakIf(code(`${index} < 0 || ${index} >= ${items}.length`, index, items)),
    set(local(slot), code(`${items}[${index}]`, items, index)),
    ...(companion ? [set(local(companion.slot), beside)] : []),
    ...body,
  ];
  return [
    set(items, fromSource(source.text)),
    ...(hasValues ? [set(values, fromSource(`${source.text}?.values()`))] : []),
    set(index, reverse ? code(`${items}.length`, items) : code('-1')),
    { kind: 'loop', body: pass },
  ];
}
