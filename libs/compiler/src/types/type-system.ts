import {
  CORE_TYPES,
  type ClassRef,
  Hierarchy,
  type TypeDeclaration,
  type TypeRef,
  either,
  isCoreType,
  substitute,
} from '@samovar/runtime';
import {
  NUMBER,
  type NumericName,
  OBJECT,
  type Type,
  boxed,
  classNameOf,
  classType,
  hasRefinement,
  isDeclarable,
  isNumeric,
  isObject,
  numericName,
  refinementOf,
  sameErasure,
  sameType,
} from './type';

const WIDENING: readonly NumericName[] = ['byte', 'short', 'int', 'long', 'float', 'number', 'double'];

export function widerOf(a: NumericName, b: NumericName): NumericName {
  return WIDENING.indexOf(a) > WIDENING.indexOf(b) ? a : b;
}

/** How the declared types relate to each other. */
export class TypeSystem {
  readonly hierarchy: Hierarchy;
  /** The types that have a `toString`, and their supertypes. */
  private withText?: ReadonlySet<string>;

  constructor(types: readonly TypeDeclaration[]) {
    this.hierarchy = new Hierarchy(types);
  }

  isEnum(type: Type): boolean {
    return type.kind === 'class' && this.hierarchy.get(type.name)?.kind === 'enum';
  }

  /** Whether a type is a declared class or interface that is no collection. */
  isBean(type: Type): boolean {
    if (type.kind !== 'class' || isCoreType(type.name)) return false;
    return !this.isEnum(type) && !this.isCollection(type) && !this.isMap(type);
  }

  /** Whether neither a class, nor any that it inherits from, nor any known subclass has a `toString`. */
  lacksText(name: string): boolean {
    const { hierarchy } = this;
    const lacks = (each: ClassRef): boolean => isObject(each) || hierarchy.get(each.name)?.lacksText === true;
    if (!hierarchy.get(name)?.lacksText) return false;
    this.withText ??= new Set(
      [...hierarchy.all()]
        .map((type) => hierarchy.ancestry(type.name))
        .flatMap((ancestry) => (ancestry.every(lacks) ? [] : ancestry.map((each) => each.name))),
    );
    return !this.withText.has(name);
  }

  /** A type and its supertypes, nearest first, with its type arguments filled in. */
  ancestry(type: Type): ClassRef[] {
    const args = type.kind === 'class' ? type.args : undefined;
    return this.hierarchy
      .ancestry(classNameOf(type))
      .map((ancestor) => substitute(ancestor, args) as ClassRef);
  }

  is(type: Type, className: string): boolean {
    return type.kind === 'class' && this.hierarchy.isSubtype(type.name, className);
  }

  /** What `type` has for a type argument of one of its supertypes: `E` of `Collection`, say. */
  argument(type: Type, className: string, index: number): TypeRef {
    const own = boxed(this.ancestry(type).find(({ name }) => name === className)?.args?.[index] ?? OBJECT);
    const exact = refinementOf(type).cases?.map((each) => this.argument(each, className, index));
    return exact ? either(own, exact) : own;
  }

  /** Type arguments are not compared, and a primitive is a subtype only of itself. */
  isSubtype(type: Type, supertype: Type): boolean {
    if (sameErasure(type, supertype)) return true;
    if (type.kind === 'primitive' || supertype.kind === 'primitive' || type.kind === 'void') return false;
    if (type.kind === 'null' || isObject(supertype)) return true;
    if (type.kind === 'array')
      return supertype.kind === 'array' && this.isSubtype(type.element, supertype.element);
    if (supertype.kind === 'array' || supertype.kind === 'null') return false;
    return this.hierarchy.isSubtype(classNameOf(type), classNameOf(supertype));
  }

  /** Whether either type is a subtype of the other, boxing aside. */
  areRelated(a: Type, b: Type): boolean {
    return this.isSubtype(boxed(a), boxed(b)) || this.isSubtype(boxed(b), boxed(a));
  }

  /** The type of a value that may come from either of two places. */
  commonType(a: Type, b: Type): Type {
    const common = this.commonTeaType(a, b);
    if (a === b || !isDeclarable(a) || !isDeclarable(b)) return common;
    return hasRefinement(a) || hasRefinement(b) ? either(common as TypeRef, [a, b]) : common;
  }

  private commonTeaType(a: Type, b: Type): Type {
    if (a.kind === 'unknown' || sameType(a, b)) return b;
    if (b.kind === 'unknown') return a;
    if (a.kind === 'null' || b.kind === 'null') return boxed(a.kind === 'null' ? b : a);
    if (sameType(boxed(a), boxed(b))) return boxed(a);
    if (isNumeric(a) && isNumeric(b)) return commonNumber(a, b);
    if (a.kind === 'array' && b.kind === 'array') {
      if (a.element.kind === 'primitive' || b.element.kind === 'primitive') return OBJECT;
      return { kind: 'array', element: this.commonArgument(a.element, b.element) };
    }
    if (a.kind !== 'class' || b.kind !== 'class') return OBJECT;
    const others = this.ancestry(b);
    const shared = this.ancestry(a).filter(({ name }) => others.some((other) => other.name === name));
    const nearest = shared.filter(
      ({ name }) => !shared.some((each) => each.name !== name && this.is(each, name)),
    );
    const chosen =
      nearest.length === 1
        ? nearest[0]
        : nearest.find(({ name }) => this.hierarchy.get(name)?.kind === 'class');
    if (!chosen) return OBJECT;
    const otherArgs = others.find(({ name }) => name === chosen.name)?.args ?? [];
    return classType(
      chosen.name,
      ...(chosen.args ?? []).map((arg, i) => this.commonArgument(arg, otherArgs[i] ?? OBJECT)),
    );
  }

  /**
   * The common type argument of two containers. Their elements are not converted, so only a shared
   * supertype will do.
   */
  private commonArgument(a: TypeRef, b: TypeRef): TypeRef {
    if (sameType(a, b)) return a;
    if (isNumeric(a) && isNumeric(b)) return NUMBER;
    const common = this.commonType(boxed(a), boxed(b));
    return common.kind === 'null' || common.kind === 'unknown' ? OBJECT : common;
  }

  isCollection(type: Type): boolean {
    return this.is(type, CORE_TYPES.collection);
  }

  isList(type: Type): boolean {
    return this.is(type, CORE_TYPES.list);
  }

  isMap(type: Type): boolean {
    return this.is(type, CORE_TYPES.map);
  }

  /** The elements of an array or collection. */
  elementType(type: Type): TypeRef | undefined {
    if (type.kind === 'array') return type.element;
    return this.isCollection(type) ? this.argument(type, CORE_TYPES.collection, 0) : undefined;
  }
}

function commonNumber(a: Type, b: Type): Type {
  const [left, right] = [numericName(a), numericName(b)];
  if (!left || !right) return (left ?? right) === 'double' ? { kind: 'boxed', name: 'double' } : NUMBER;
  return {
    kind: a.kind === 'boxed' || b.kind === 'boxed' ? 'boxed' : 'primitive',
    name: widerOf(left, right),
  };
}
