import { CORE_TYPES, type Refinement, type TypeRef, either, refine } from '@samovar/runtime';
import ts from 'typescript';
import type { Origins } from '../program/origins';
import { Beans } from './beans';
import type { Bounds } from './bounds';
import type { Catalogue, Scope } from './catalogue';
import { indexEntriesOf, mappedEntriesOf } from './records';
import {
  HTML,
  UnsupportedType,
  OBJECT,
  STRING,
  VOID,
  boxed,
  classRef,
  distinctTypes,
  recordOf,
} from './refs';
import { enumOf, literalOf, scalarOf } from './scalars';
import {
  fileOf,
  hasObjectFlag,
  includes,
  isThenable,
  nominalTypeOf,
  partsOf,
  presentPartsOf,
  typeArgumentsOf,
} from './symbols';
import { commonType } from './unions';

/** JavaScript's own classes that the language knows by other names. */
const CORE_CLASSES = new Map<string, string>([
  ['Object', CORE_TYPES.object],
  ['Date', CORE_TYPES.date],
  ['Array', CORE_TYPES.list],
  ['ReadonlyArray', CORE_TYPES.list],
  ['Set', CORE_TYPES.set],
  ['ReadonlySet', CORE_TYPES.set],
  ['Map', CORE_TYPES.map],
  ['ReadonlyMap', CORE_TYPES.map],
]);

const ITERATOR = /^(Async)?(Iterable|IterableIterator|Generator|\w*Iterator(Object)?)$/;

/** Beyond this, a type that contains itself (`type Tree = Tree[]`) holds `Object`. */
const MAX_NESTING = 12;

/** Turns a TypeScript type into a Tea type, entering the beans that it names in the catalogue. */
export class Translator {
  /** Called for `any`, which is also what the checker makes of a name that it cannot resolve. */
  onAny?: () => void;
  /** Counts the `any` types that come from an unresolved name, not from the source. */
  unresolvedCount = 0;

  readonly beans: Beans;
  private readonly open: ts.Type[] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
    private readonly catalogue: Catalogue,
    bounds: Bounds,
    native: boolean,
  ) {
    this.beans = new Beans(checker, origins, catalogue, bounds, native, (type, scope) =>
      this.value(type, scope),
    );
  }

  /** @throws UnsupportedType */
  value(type: ts.Type, scope: Scope): TypeRef {
    // A class may well mention itself, as in `Folder extends Tree<Folder>`: by then it has its name.
    const endless = this.open.includes(type) && !type.isClassOrInterface();
    if (endless || this.open.length > MAX_NESTING) return OBJECT;
    this.open.push(type);
    try {
      const present = presentPartsOf(type);
      const translated = this.oneOf(present, type, scope);
      return present.length < partsOf(type).length
        ? this.refined(boxed(translated), { nullable: true })
        : translated;
    } finally {
      this.open.pop();
    }
  }

  /** As `value`, for what a function returns. */
  result(type: ts.Type, scope: Scope): TypeRef {
    if (type.flags & ts.TypeFlags.Never) return refine(VOID, { literals: [] });
    const nothing = presentPartsOf(type).length === 0;
    return nothing && !includes(type, ts.TypeFlags.Null) ? VOID : this.value(type, scope);
  }

  /** As `value`, for what a function is given: there, any collection will do for an `Iterable`. */
  argument(type: ts.Type, scope: Scope): TypeRef {
    const present = this.checker.getNonNullableType(type);
    if (this.platformName(present) !== 'Iterable') return this.value(type, scope);
    return classRef(CORE_TYPES.collection, this.argumentsOf(present, scope).slice(0, 1));
  }

  isBlock(type: ts.Type): boolean {
    return presentPartsOf(type).some(
      (part) => this.isOurs(part.getSymbol(), 'Substitution') || this.isOurs(part.getSymbol(), 'Block'),
    );
  }

  /** The common type of `parts`, which are the members of `whole`. */
  private oneOf(parts: readonly ts.Type[], whole: ts.Type, scope: Scope): TypeRef {
    if (parts.length === 0) return this.refined(OBJECT, { literals: [] });
    if (parts.length === 1) return this.single(parts[0] as ts.Type, scope);

    // A member with no Tea form leaves the union an Object; only a union of nothing else is refused.
    const failures: UnsupportedType[] = [];
    const alternatives = parts.flatMap((part) => {
      try {
        return [this.single(part, { ...scope, name: `${scope.name}$case` })];
      } catch (error) {
        if (!(error instanceof UnsupportedType)) throw error;
        failures.push(error);
        return [OBJECT];
      }
    });
    if (failures.length === parts.length) throw failures[0];
    const common =
      commonType(alternatives, this.catalogue.supertypesOf) ??
      this.beans.union(this.checker.getNonNullableType(whole), alternatives, scope) ??
      OBJECT;
    if (this.beans.native) return common;
    const isWholeEnum = whole.flags & ts.TypeFlags.EnumLike;
    return isWholeEnum ? refine(common, { literals: undefined }) : either(common, alternatives);
  }

  /** Built-ins stand for Java's library, whose types say nothing of null or of single values. */
  private refined(type: TypeRef, refinement: Refinement): TypeRef {
    return this.beans.native ? type : refine(type, refinement);
  }

  private single(type: ts.Type, scope: Scope): TypeRef {
    if (type.flags & ts.TypeFlags.Any) {
      this.onAny?.();
      if (type !== this.checker.getAnyType()) this.unresolvedCount++;
    }
    if (
      type.flags &
      (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.NonPrimitive)
    ) {
      return OBJECT;
    }
    if (type.flags & ts.TypeFlags.ESSymbolLike) throw new UnsupportedType(() => 'Tea has no symbols');

    const enumeration = enumOf(type, this.checker);
    const scalar = enumeration
      ? this.beans.enumeration(enumeration, scope)
      : (this.tagged(type, scope) ?? scalarOf(type));
    if (!scalar) return this.generic(type, scope) ?? this.object(type, scope);
    const literal = literalOf(type, this.checker);
    return literal === undefined ? scalar : this.refined(scalar, { literals: [literal] });
  }

  /** The runtime's `TeaArray`, `Collection` and `TeaNumber` carry their Tea names. */
  private tagged(type: ts.Type, scope: Scope): TypeRef | undefined {
    const tag = type.isIntersection() ? type.getProperty('__tea') : undefined;
    const name = tag && this.checker.getNonNullableType(this.checker.getTypeOfSymbol(tag));
    if (!name?.isStringLiteral()) return undefined;
    const holder = (type as ts.IntersectionType).types.find(nominalTypeOf);
    const args = holder ? this.argumentsOf(holder, scope) : [];
    return name.value === 'array'
      ? { kind: 'array', element: args[0] ?? OBJECT }
      : classRef(name.value, args);
  }

  /** A type parameter of the declaring type stays a variable; any other stands for its constraint, and keeps its name for a call to infer. */
  private generic(type: ts.Type, scope: Scope): TypeRef | undefined {
    const parts = type.isIntersection() ? type.types : [type];
    const generic = parts.find((part) => part.flags & ts.TypeFlags.Instantiable);
    if (!generic) return undefined;
    const awaited = generic.aliasSymbol?.name === 'Awaited' ? generic.aliasTypeArguments?.[0] : undefined;
    const index = scope.variables.indexOf(awaited ?? generic);
    if (index >= 0) return { kind: 'variable', index };
    const constraint = this.checker.getBaseConstraintOfType(awaited ?? type);
    const bound = constraint ? this.value(constraint, scope) : OBJECT;
    const parameter = awaited ?? generic;
    return parameter.isTypeParameter() ? refine(bound, { typeParameter: parameter.symbol.name }) : bound;
  }

  private object(type: ts.Type, scope: Scope): TypeRef {
    if (this.isMarkup(type)) return HTML;
    if (this.checker.isTupleType(type)) return this.tuple(type as ts.TupleTypeReference, scope);
    for (const part of type.isIntersection() ? type.types : [type]) {
      const core = CORE_CLASSES.get(this.platformName(part) ?? '');
      if (core) return classRef(core, this.argumentsOf(part, scope));
    }
    this.refuseIfInexpressible(type);
    return this.record(type, scope) ?? this.beans.bean(type, scope);
  }

  private tuple(type: ts.TupleTypeReference, scope: Scope): TypeRef {
    const list = classRef(CORE_TYPES.list, [this.value(type.getNumberIndexType() ?? type, scope)]);
    const items = this.checker.getTypeArguments(type).slice(0, type.target.fixedLength);
    try {
      return this.refined(list, { items: items.map((item) => boxed(this.value(item, scope))) });
    } catch (error) {
      // A tuple is still a list if only some of its elements have no Tea form.
      if (error instanceof UnsupportedType) return list;
      throw error;
    }
  }

  private refuseIfInexpressible(type: ts.Type): void {
    const refuse = (why: string): never => {
      throw new UnsupportedType(() => `${this.checker.typeToString(type)} ${why}`);
    };
    if (this.isBlock(type)) refuse("can only be a function's last parameter");
    if (isThenable(type, this.checker)) refuse('can only be a whole result, not a parameter or an element');
    if (ITERATOR.test(this.platformName(type) ?? '')) refuse('is an iterator; give an array instead');
    const callable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (callable || this.platformName(type) === 'Function')
      refuse('is a function, which is not a value in Tea');
  }

  /** A map, if `type` has nothing but an index signature, or is a `Record`, whole or `Partial`. */
  private record(type: ts.Type, scope: Scope): TypeRef | undefined {
    const file = hasObjectFlag(type, ts.ObjectFlags.Mapped) ? fileOf(type.getSymbol()) : undefined;
    const isUtility = file !== undefined && this.origins.of(file) === 'platform';
    const entries =
      indexEntriesOf(type, this.checker) ?? (isUtility ? mappedEntriesOf(type, this.checker) : undefined);
    if (!entries) return undefined;
    const keys = entries.keys.map((each) => this.value(each, scope));
    const [key, ...others] = distinctTypes(keys);
    return recordOf(
      key && others.length === 0 ? either(key, keys) : STRING,
      this.value(entries.value, scope),
    );
  }

  private argumentsOf(type: ts.Type, scope: Scope): TypeRef[] {
    return typeArgumentsOf(type, this.checker).map((argument) => this.value(argument, scope));
  }

  private isMarkup(type: ts.Type): boolean {
    if (type.getProperty('__html') || this.isOurs(type.getSymbol(), 'Markup')) return true;
    return (
      nominalTypeOf(type)
        ?.getBaseTypes()
        ?.some((base) => this.isMarkup(base)) ?? false
    );
  }

  /** Whether this is Samovar's type of that name, and not a site's that happens to share it. */
  private isOurs(symbol: ts.Symbol | undefined, name: string): boolean {
    const file = symbol?.name === name ? fileOf(symbol) : undefined;
    return file !== undefined && (this.beans.native || this.origins.of(file) === 'samovar');
  }

  private platformName(type: ts.Type): string | undefined {
    const symbol = nominalTypeOf(type)?.symbol;
    const file = fileOf(symbol);
    return file && this.origins.of(file) === 'platform' ? symbol?.name : undefined;
  }
}
