import { type Literal, type TypeRef, casesOf } from '@samovar/runtime';
import type * as syntax from '../parse/syntax';
import { type Type, boxed, isDeclarable, isNumeric, isObject, refinementOf } from '../types/type';
import type { Context } from './context';
import { type Facts, type Outcomes, learn, pathOf, propertyNameOf, variablePath } from './facts';
import { constantOf } from './literals';
import type { Expression } from './typed-tree';

// What each kind of test shows about the value that it tests, and about the union that holds that value.

/** Whether a value of a type can pass a test, and whether one can fail it. */
type Verdicts = (type: TypeRef) => readonly [mayPass: boolean, mayFail: boolean];

const IS_NOT_NULL: Verdicts = ({ refinement }) => [
  refinement?.literals?.length !== 0,
  !!refinement?.nullable,
];

export function swapped({ whenTrue, whenFalse }: Outcomes): Outcomes {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}

/** `if (node)`, where `node` has this type. */
export function truthOutcomes(context: Context, node: syntax.Expression, type: Type): Outcomes {
  const { facts, types } = context;
  const implied = node.kind === 'variable' ? facts.get(node.name)?.implies : undefined;
  if (implied) {
    const whenTrue = new Map([...facts, ...implied.whenTrue]);
    return { whenTrue, whenFalse: new Map([...facts, ...implied.whenFalse]) };
  }
  const isTruthy: Verdicts = (each) => {
    const { literals, nullable } = refinementOf(each);
    if (literals && !types.isEnum(each))
      return [literals.some(Boolean), nullable ?? !literals.every(Boolean)];
    const isBean = types.isBean(each) && !context.environment.members(each).methods.has('isTrue');
    return [true, nullable ?? !(isBean || types.isEnum(each))];
  };
  return outcomes(context, node, isObject(type) ? IS_NOT_NULL : isTruthy, false);
}

/** `a == b`, `a < b` and their like. */
export function comparisonOutcomes(
  context: Context,
  node: syntax.Binary,
  left: Expression,
  right: Expression,
): Outcomes {
  const isReversed = constantOf(left) !== undefined || left.kind === 'enumConstant';
  const [subject, value, other] = isReversed ? [node.right, right, left] : [node.left, left, right];
  const constant = constantOf(other);
  // `list?.length` is 0 where the list is null.
  const isZeroForNull = value.type.kind === 'primitive';

  if (node.operator !== '==' && node.operator !== '!=') {
    const { facts } = context;
    const both = present(context, subject);
    if (!isZeroForNull) return { whenTrue: both, whenFalse: both };
    if (typeof constant !== 'number') return { whenTrue: facts, whenFalse: facts };
    const [a, b] = isReversed ? [constant, 0] : [0, constant];
    const holdsForNull = a === b ? node.operator.endsWith('=') : a < b === node.operator.startsWith('<');
    return holdsForNull ? { whenTrue: facts, whenFalse: both } : { whenTrue: both, whenFalse: facts };
  }

  let equal: Outcomes;
  if (constant === null) equal = swapped(outcomes(context, subject, IS_NOT_NULL, false));
  else if (constant !== undefined || other.kind === 'enumConstant')
    equal = outcomes(
      context,
      subject,
      equals(context, other),
      isZeroForNull && constant !== undefined && !constant,
    );
  else {
    const showsPresence = !isZeroForNull && !refinementOf(other.type).nullable;
    equal = { whenTrue: showsPresence ? present(context, subject) : context.facts, whenFalse: context.facts };
  }
  return node.operator === '==' ? equal : swapped(equal);
}

/** `variable isa tested`, where the variable has the type `known`. */
export function isaOutcomes(context: Context, variable: string, known: Type, tested: Type): Outcomes {
  const { facts, types } = context;
  if (!isDeclarable(known) || !isDeclarable(tested)) return { whenTrue: facts, whenFalse: facts };
  const passes = (type: TypeRef): boolean =>
    casesOf(tested).some((each) => types.isSubtype(boxed(type), boxed(each)));
  const mayPass = (type: TypeRef): readonly TypeRef[] => {
    if (passes(type) || (isNumeric(type) && isNumeric(tested) && type.kind !== 'class')) return [type];
    return casesOf(tested).filter((each) => types.isSubtype(boxed(each), type));
  };
  const [passing, failing] = [
    casesOf(known).flatMap(mayPass),
    casesOf(known).filter((each) => !passes(each)),
  ];
  const path = variablePath(variable);
  const isNarrower = failing.length > 0 && failing.length < casesOf(known).length;
  return {
    whenTrue: learn(facts, path, { isPresent: true, cases: passing.length > 0 ? passing : casesOf(tested) }),
    whenFalse: isNarrower ? learn(facts, path, { cases: failing }) : facts,
  };
}

/** The facts once a value is known not to be null. Then nothing that it was read from is null either. */
export function present(context: Context, node: syntax.Expression, facts = context.facts): Facts {
  if (node.kind === 'group') return present(context, node.operand, facts);
  const isNullable = context.refinedTypes.get(node)?.refinement?.nullable;
  const known = isNullable ? learn(facts, pathOf(node), { isPresent: true }) : facts;
  return node.kind === 'member' || node.kind === 'index' ? present(context, node.target, known) : known;
}

function equals({ types }: Context, other: Expression): Verdicts {
  return (type) => {
    const { literals, nullable } = refinementOf(type);
    if (!literals) return [true, true];
    // `==` compares the text of a string with that of any other value, and an enum's text is its name.
    const constants = type.kind === 'class' ? types.hierarchy.get(type.name)?.constants : undefined;
    const wanted = other.kind === 'enumConstant' ? other.name : String(constantOf(other));
    const matches = (literal: Literal): boolean =>
      constants
        ? constants.some(({ name, value }) => name === wanted && value === literal)
        : String(literal) === wanted;
    return [literals.some(matches), nullable ?? !literals.every(matches)];
  };
}

function outcomes(
  context: Context,
  node: syntax.Expression,
  verdicts: Verdicts,
  nullPasses: boolean,
): Outcomes {
  if (node.kind === 'group') return outcomes(context, node.operand, verdicts, nullPasses);
  const { facts, environment } = context;
  const property = node.kind === 'member' && node.step !== '*.' ? propertyNameOf(node) : undefined;
  const ofOwner: Verdicts = (owner) => {
    const type = environment.members(owner).properties.get(property!)?.returns;
    return type ? verdicts(type) : [true, true];
  };
  const outcome = (passes: boolean): Facts => {
    const keep = (known: Facts, subject: syntax.Expression, judge: Verdicts): Facts => {
      const all = context.refinedTypes.get(subject)?.refinement?.cases ?? [];
      const cases = all.filter((each) => judge(each)[passes ? 0 : 1]);
      return cases.length > 0 && cases.length < all.length ? learn(known, pathOf(subject), { cases }) : known;
    };
    const own = keep(passes === nullPasses ? facts : present(context, node), node, verdicts);
    return node.kind === 'member' && property ? keep(own, node.target, ofOwner) : own;
  };
  return { whenTrue: outcome(true), whenFalse: outcome(false) };
}
