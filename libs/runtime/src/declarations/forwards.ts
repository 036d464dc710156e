import type { Hierarchy } from './hierarchy';
import { CORE_TYPES, type Forward, type ForwardedValue, type TemplateSignature, type TypeRef } from './model';
import { typeText } from './type-refs';

type Kinds = readonly ForwardedValue['kind'][];

/** What a host accepts for a parameter of each of the language's own types. */
const CORE_KINDS = new Map<string, Kinds>([
  [CORE_TYPES.string, ['string']],
  [CORE_TYPES.number, ['number']],
  [CORE_TYPES.date, ['date']],
  [CORE_TYPES.list, ['list']],
  [CORE_TYPES.set, ['set']],
  [CORE_TYPES.collection, ['list', 'set']],
  [CORE_TYPES.map, ['map', 'object']],
]);

/** `a/b`, `/a/b` and `a/b.tea` are what people write for `a.b`. */
export function dottedName(name: string): string {
  return name.includes('/') ? name.replace(/^\/|\.tea$/g, '').replaceAll('/', '.') : name;
}

export interface ForwardProblem {
  /** Completes "the template NAME ...". */
  readonly text: string;
  /** The name of the template or of an argument, if it is that which is unknown. */
  readonly unknownName?: string;
}

/**
 * Why a forward would fail at a template of this signature, if it would. Beans are compared only if `types`
 * is given, and it must come from the same applications as the forward.
 */
export function forwardProblem(
  { template, args }: Forward,
  signature: TemplateSignature | undefined,
  types?: Hierarchy,
): ForwardProblem | undefined {
  if (!signature) return { text: 'does not exist', unknownName: template };
  if (signature.block) return { text: 'needs a block' };
  if (!args) return undefined;
  const stray = args.find(({ name }) => !signature.parameters.some((each) => each.name === name));
  if (stray) return { text: `has no parameter \`${stray.name}\``, unknownName: stray.name };

  for (const { name, type, hasDefault } of signature.parameters) {
    const value = args.find((each) => each.name === name)?.value;
    if (!value || value.kind === 'undefined') {
      // Any other parameter that is left out is null.
      if (type.kind === 'primitive' && !hasDefault)
        return { text: `needs \`${typeText(type)}\` for \`${name}\`` };
    } else if (!accepts(type, value, types)) {
      return { text: `needs \`${typeText(type)}\` for \`${name}\`, not \`${value.text}\`` };
    }
  }
  return undefined;
}

function accepts(type: TypeRef, { kind, element, members }: ForwardedValue, types?: Hierarchy): boolean {
  if (kind === 'unknown') return true;
  if (kind === 'null' || kind === 'undefined') return type.kind !== 'primitive';
  if (type.kind === 'primitive' || type.kind === 'boxed')
    return kind === (type.name === 'boolean' ? 'boolean' : 'number');
  const holds = (wanted?: TypeRef): boolean =>
    !wanted || !element || accepts(wanted, { ...element, element: undefined }, types);
  if (type.kind === 'array') return (kind === 'list' || kind === 'set') && holds(type.element);
  if (type.kind !== 'class') return true;
  const kinds = CORE_KINDS.get(type.name);
  if (kinds) return kinds.includes(kind) && holds(type.args?.[0]);

  const declared = types?.get(type.name);
  if (declared?.kind === 'enum') return kind === 'string' || kind === 'number';
  // Only a type that was read from a site's source is known by its members.
  if (!declared?.location) return true;
  if (kind === 'string' || kind === 'number' || kind === 'boolean') return false;
  return (declared.properties ?? []).every(
    ({ member, optional }) => optional || !members || members.includes(member),
  );
}
