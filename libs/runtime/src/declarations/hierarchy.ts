import { BOX_CLASSES, CORE_TYPES, type ClassRef, type TypeDeclaration, type TypeRef } from './model';
import { mapInner, refine } from './refinements';

const ELEMENT: TypeRef = { kind: 'variable', index: 0 };
const collectionOfElement: ClassRef = { kind: 'class', name: CORE_TYPES.collection, args: [ELEMENT] };

const CORE_DECLARATIONS: readonly TypeDeclaration[] = [
  ...[CORE_TYPES.object, CORE_TYPES.string, CORE_TYPES.number, CORE_TYPES.enum, CORE_TYPES.date].map(
    (name): TypeDeclaration => ({ name, kind: 'class' }),
  ),
  ...[...new Set(Object.values(BOX_CLASSES))].map((name): TypeDeclaration => ({
    name,
    kind: 'class',
    supertypes: name === BOX_CLASSES.boolean ? [] : [{ kind: 'class', name: CORE_TYPES.number }],
  })),
  { name: CORE_TYPES.collection, kind: 'interface', typeParameters: ['E'] },
  { name: CORE_TYPES.list, kind: 'interface', typeParameters: ['E'], supertypes: [collectionOfElement] },
  { name: CORE_TYPES.set, kind: 'interface', typeParameters: ['E'], supertypes: [collectionOfElement] },
  { name: CORE_TYPES.map, kind: 'interface', typeParameters: ['K', 'V'] },
];

const CORE_NAMES = new Set(CORE_DECLARATIONS.map(({ name }) => name));

export function isCoreType(name: string): boolean {
  return CORE_NAMES.has(name);
}

/** The language's own types and the declared ones, with what each inherits from. */
export class Hierarchy {
  private readonly declarations = new Map<string, TypeDeclaration>();
  private readonly ancestries = new Map<string, readonly ClassRef[]>();

  constructor(types: readonly TypeDeclaration[]) {
    for (const type of [...CORE_DECLARATIONS, ...types]) {
      const earlier = this.declarations.get(type.name);
      this.declarations.set(type.name, earlier ? merge(earlier, type) : type);
    }
  }

  get(name: string): TypeDeclaration | undefined {
    return this.declarations.get(name);
  }

  all(): Iterable<TypeDeclaration> {
    return this.declarations.values();
  }

  /** A type and its supertypes, nearest first and `Object` last, in terms of its own type parameters. */
  ancestry(name: string): readonly ClassRef[] {
    let ancestry = this.ancestries.get(name);
    if (!ancestry) this.ancestries.set(name, (ancestry = this.findAncestry(name)));
    return ancestry;
  }

  isSubtype(name: string, supertype: string): boolean {
    return name === supertype || this.ancestry(name).some((ancestor) => ancestor.name === supertype);
  }

  private findAncestry(name: string): ClassRef[] {
    const args = this.get(name)?.typeParameters?.map((_, index): TypeRef => ({ kind: 'variable', index }));
    const found: ClassRef[] = [{ kind: 'class', name, args }];
    const add = (type: ClassRef): void => {
      if (!found.some((known) => known.name === type.name)) found.push(type);
    };
    for (const type of found) {
      const declaration = this.get(type.name);
      if (declaration?.kind === 'enum') add({ kind: 'class', name: CORE_TYPES.enum });
      for (const supertype of declaration?.supertypes ?? [])
        add(substitute(supertype, type.args) as ClassRef);
    }
    add({ kind: 'class', name: CORE_TYPES.object });
    return found;
  }
}

/** Puts type arguments in place of type variables; a missing one is `Object`. */
export function substitute(type: TypeRef, args: readonly TypeRef[] | undefined): TypeRef {
  const { nullable, cases, items } = type.refinement ?? {};
  if (type.kind === 'variable') {
    const argument = args?.[type.index] ?? { kind: 'class', name: CORE_TYPES.object };
    return nullable ? refine(argument, { nullable }) : argument;
  }
  const fill = (inner: TypeRef): TypeRef => substitute(inner, args);
  const filled = mapInner(type, fill);
  return cases || items ? refine(filled, { cases: cases?.map(fill), items: items?.map(fill) }) : filled;
}

function merge(a: TypeDeclaration, b: TypeDeclaration): TypeDeclaration {
  const both = <T>(left: readonly T[] = [], right: readonly T[] = []): T[] => [...left, ...right];
  return {
    ...b,
    ...a,
    supertypes: both(a.supertypes, b.supertypes),
    properties: both(a.properties, b.properties),
    methods: both(a.methods, b.methods),
    staticProperties: both(a.staticProperties, b.staticProperties),
    staticMethods: both(a.staticMethods, b.staticMethods),
  };
}

/** The property that a method such as `getName()` or `isActive()` stands for, by the JavaBeans rule. */
export function getterProperty(method: string): string | undefined {
  const name = /^(?:get|is)(\p{Lu}.*)$/u.exec(method)?.[1];
  if (name === undefined || /^\p{Lu}{2}/u.test(name)) return name;
  return name.charAt(0).toLowerCase() + name.slice(1);
}
