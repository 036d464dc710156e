import { CORE_TYPES, type TypeRef } from '@samovar/runtime';
import { conversionCost } from '../types/costs';
import { fitsShape } from '../types/shapes';
import { NUMBER, type Type, isClass, isNumeric, refinementOf } from '../types/type';
import { asCase } from './cases';
import type { Context } from './context';
import { convert, mapElements, retype, storedElement } from './conversions';
import { checkLiterals, written } from './literals';
import { objectCost, toObjectOf } from './object-literals';
import type { Expression } from './typed-tree';

// The ways to pass a value that Tea's own conversions refuse and TypeScript allows: as one of its cases, for
// an interface of the same shape, and a map literal for an object. They are tried only when nothing else fits.

const BY_SHAPE = 42;

/** What it costs to pass a value for a parameter, by conversion or else by `adapt`. */
export function adaptationCost(context: Context, value: Expression, to: TypeRef): number | undefined {
  const node = written(value);
  const element = sequenceElement(context, to);
  const cost = typeCost(context, value.type, to);
  if (cost !== undefined) return cost;
  if (node.kind === 'map') return objectCost(context, node, to);
  if (node.kind !== 'array' || !element) return undefined;
  return highest(node.elements.map((each) => adaptationCost(context, each, element)));
}

/** Makes a value ready for `convert`, and checks its literals. It must have an `adaptationCost`. */
export function adapt(context: Context, value: Expression, to: TypeRef): Expression {
  const node = written(value);
  const element = sequenceElement(context, to);
  const fit = (each: Expression): Expression => convert(context, adapt(context, each, element!), element!);

  if (conversionCost(context.types, value.type, to) !== undefined) {
    checkLiterals(context, value, to);
    return value;
  }
  if (node.kind === 'map') return toObjectOf(context, node, to);
  if (node.kind === 'array' && element) {
    const elements = node.elements.map((each) => storedElement(fit(each), element));
    return { ...node, elements, type: { kind: 'array', element } };
  }
  const { cases } = refinementOf(value.type);
  if (cases?.length === 1) return adapt(context, asCase(context, value, cases[0]!), to);
  if (cases) return asCase(context, value, isNumeric(to) ? NUMBER : to);
  return element ? mapElements(context, value, to, fit) : retype(value, to);
}

function typeCost(context: Context, from: Type, to: TypeRef): number | undefined {
  const cost = conversionCost(context.types, from, to);
  if (cost !== undefined) return cost;
  const { cases } = refinementOf(from);
  if (cases) return highest(cases.map((each) => typeCost(context, each, to)));
  const [given, wanted] = [sequenceElement(context, from), sequenceElement(context, to)];
  if (given && wanted) return typeCost(context, given, wanted);
  return fitsShape(context.environment, from, to) ? BY_SHAPE : undefined;
}

function sequenceElement({ types }: Context, type: Type): TypeRef | undefined {
  return type.kind === 'array' || isClass(type, CORE_TYPES.list) ? types.elementType(type) : undefined;
}

function highest(costs: readonly (number | undefined)[]): number | undefined {
  return costs.every((cost) => cost !== undefined) ? Math.max(1, ...costs) : undefined;
}
