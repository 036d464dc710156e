import { CORE_TYPES, type Literal, type Refinement, type TypeRef } from './model';
import { typeKey } from './type-refs';

/** A longer union is taken as its base type, because every mention of a union repeats its members. */
const MAX_LITERALS = 1000;
const MAX_CASES = 100;

/** `type` with these parts of its refinement replaced. */
export function refine<T extends TypeRef>(type: T, changes: Refinement): T {
  const refinement = { ...type.refinement, ...changes };
  const isEmpty = Object.values(refinement).every((value) => value === undefined);
  if (!isEmpty) return { ...type, refinement };
  return type.refinement ? { ...type, refinement: undefined } : type;
}

/** Whether a type, or any type inside it, has a refinement. */
export function isRefined(type: TypeRef): boolean {
  if (type.refinement) return true;
  if (type.kind === 'array') return isRefined(type.element);
  return type.kind === 'class' && (type.args?.some(isRefined) ?? false);
}

/** The Tea type alone, as compiled code and releases hold it. */
export function unrefined(type: TypeRef): TypeRef {
  const plain = mapInner(type, unrefined);
  if (plain.kind === 'class' && plain.alias) return { ...plain, alias: undefined, refinement: undefined };
  return plain.refinement ? { ...plain, refinement: undefined } : plain;
}

/** `type` with `change` applied to its element type or to each of its type arguments. */
export function mapInner(type: TypeRef, change: (inner: TypeRef, index: number) => TypeRef): TypeRef {
  if (type.kind === 'array') return { ...type, element: change(type.element, 0) };
  return type.kind === 'class' && type.args ? { ...type, args: type.args.map(change) } : type;
}

/** The most exact types that a value of this type may have. */
export function casesOf(type: TypeRef): readonly TypeRef[] {
  return type.refinement?.cases ?? [type];
}

/** `common`, which holds a value of any of `alternatives`, refined with what is true of them all. */
export function either(common: TypeRef, alternatives: readonly TypeRef[]): TypeRef {
  const nullable = alternatives.some(({ refinement }) => refinement?.nullable) || undefined;
  const present = alternatives
    .flatMap(casesOf)
    .filter(({ refinement }) => refinement?.literals?.length !== 0);
  const groups = new Map<string, TypeRef[]>();
  for (const each of present) groups.set(groupOf(each), [...(groups.get(groupOf(each)) ?? []), each]);
  const cases = [...groups.values()].map(merged);

  const [only] = cases;
  if (only && cases.length === 1 && groupOf(only) === groupOf(common)) {
    return refine(only.kind === common.kind ? only : { ...common, refinement: only.refinement }, {
      nullable,
    });
  }
  const saysMore = common.kind === 'class' && !groups.has(CORE_TYPES.object) && cases.length <= MAX_CASES;
  const peers = alternatives.filter((each) => groupOf(each) === groupOf(common));
  const base = peers.length === alternatives.length ? merged(peers) : withoutRefinements(common);
  return refine(
    { ...(base.kind === common.kind ? base : common), refinement: undefined },
    { nullable, literals: literalsOf(present), cases: saysMore && only ? cases : undefined },
  );
}

/** `int` and `Integer` are one case of a union. */
function groupOf(type: TypeRef): string {
  return type.kind === 'boxed' ? type.name : typeKey(type);
}

/** One type for several that are the same in Tea. Null is left to the union that holds them. */
function merged(alike: readonly TypeRef[]): TypeRef {
  const first = alike[0]!;
  if (alike.length === 1) return refine(first, { nullable: undefined });
  const shared = <Key extends keyof Refinement>(key: Key): Refinement[Key] => {
    const texts = new Set(alike.map(({ refinement }) => JSON.stringify(refinement?.[key])));
    return texts.size === 1 ? first.refinement?.[key] : undefined;
  };
  const inner = mapInner(first, (type, index) =>
    either(
      type,
      alike.map((each) =>
        each.kind === 'array' ? each.element : each.kind === 'class' ? each.args![index]! : type,
      ),
    ),
  );
  return refine(
    { ...inner, refinement: undefined },
    {
      literals: literalsOf(alike),
      items: shared('items'),
      typeParameter: shared('typeParameter'),
      typeArguments: shared('typeArguments'),
    },
  );
}

function withoutRefinements(type: TypeRef): TypeRef {
  return { ...mapInner(type, withoutRefinements), refinement: undefined };
}

function literalsOf(types: readonly TypeRef[]): Literal[] | undefined {
  if (!types.every(({ refinement }) => refinement?.literals)) return undefined;
  const literals = new Set(types.flatMap(({ refinement }) => refinement!.literals!));
  const isBoolean = literals.size === 2 && literals.has(true) && literals.has(false);
  return isBoolean || literals.size > MAX_LITERALS ? undefined : [...literals];
}
