import { type ClassRef, type TypeRef, refine } from '@samovar/runtime';
import ts from 'typescript';
import { type Origin, type Origins, toIdentifier } from '../program/origins';
import type { Bounds } from './bounds';
import type { Catalogue, Entry, Scope } from './catalogue';
import { UnsupportedType, OBJECT, classRef } from './refs';
import { declaredName, fileOf, hasObjectFlag, nominalTypeOf, tagsOf, typeArgumentsOf } from './symbols';

/** Computed types can unfold for ever, each level a new type; from this depth on they are `Object`. */
const MAX_ANONYMOUS_DEPTH = 8;

/** Names the types that become Tea classes, interfaces and enums, and finds their supertypes. */
export class Beans {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
    private readonly catalogue: Catalogue,
    private readonly bounds: Bounds,
    readonly native: boolean,
    private readonly translate: (type: ts.Type, scope: Scope) => TypeRef,
  ) {}

  enumeration(symbol: ts.Symbol, scope: Scope): ClassRef {
    return classRef(this.named(this.checker.getDeclaredTypeOfSymbol(symbol), symbol, [], scope).name);
  }

  bean(type: ts.Type, scope: Scope): TypeRef {
    const refer = (entry: Entry, args: readonly ts.Type[]): ClassRef =>
      classRef(
        entry.name,
        args.map((argument) => this.translate(argument, scope)),
      );

    const nominal = nominalTypeOf(type);
    if (nominal) {
      const entry = this.named(nominal, nominal.symbol, nominal.typeParameters ?? [], scope);
      return refer(entry, typeArgumentsOf(type, this.checker));
    }
    if (type.getProperties().length === 0) return OBJECT;
    const aliased = this.aliasedTypeOf(type);
    if (!aliased) return this.anonymous(type, scope);
    const entry = this.named(aliased, type.aliasSymbol as ts.Symbol, aliased.aliasTypeArguments ?? [], scope);
    return refer(entry, type.aliasTypeArguments ?? []);
  }

  /** Unrelated beans with properties in common, as in a discriminated union, get an interface of those. */
  union(type: ts.Type, alternatives: readonly TypeRef[], scope: Scope): TypeRef | undefined {
    const members = alternatives.map((member) =>
      member.kind === 'class' ? this.catalogue.named(member.name) : undefined,
    );
    if (!members.every((member) => member !== undefined && member.kind !== 'enum')) return undefined;
    const union = this.bean(type, scope);
    if (union.kind !== 'class' || union === OBJECT) return undefined;
    for (const { supertypes } of members as Entry[]) {
      if (!supertypes.some(({ name }) => name === union.name)) supertypes.push(classRef(union.name));
    }
    const entry = this.catalogue.named(union.name);
    if (entry?.variables.length === 0) entry.cases = alternatives;
    return union;
  }

  /** The type as its alias declares it, unless each use computes a shape of its own, as `Pick` does. */
  private aliasedTypeOf(type: ts.Type): ts.Type | undefined {
    if (!type.aliasSymbol) return undefined;
    if (!type.aliasTypeArguments) return type;
    const declared = this.checker.getDeclaredTypeOfSymbol(type.aliasSymbol);
    const fixed =
      hasObjectFlag(declared, ts.ObjectFlags.Anonymous) && declared.aliasSymbol === type.aliasSymbol;
    return fixed ? declared : undefined;
  }

  private named(type: ts.Type, symbol: ts.Symbol, variables: readonly ts.Type[], scope: Scope): Entry {
    const file = fileOf(symbol) as string;
    const origin = this.originOf(file);
    const depth = origin === 'own' ? 0 : scope.depth + 1;
    const known = this.catalogue.revisit(type, depth);
    if (known) return known;

    const teaPackage = this.native ? 'samovar' : this.origins.teaPackageOf(file);
    const [teaName] = this.native ? tagsOf(symbol, 'teaName') : [];
    const name = teaName ?? `${teaPackage}.${toIdentifier(declaredName(symbol))}`;
    const source = origin === 'own' ? undefined : scope.source;
    const entry = this.catalogue.add({
      name,
      type,
      symbol,
      kind: kindOf(symbol),
      variables,
      origin,
      depth,
      source,
    });
    // A supertype gets the same depth as its subtype, so that inherited members are not cut off first.
    this.addSupertypes(entry, this.declaredSupertypes(type), { ...entry, depth: Math.max(0, depth - 1) });
    return entry;
  }

  /** An anonymous type is named after where it was first met, and takes the type parameters of that place. */
  private anonymous(type: ts.Type, scope: Scope): TypeRef {
    const depth = scope.depth + 1;
    let entry = this.catalogue.revisit(type, depth);
    if (!entry) {
      if (depth > MAX_ANONYMOUS_DEPTH || !this.bounds.admitType(scope.source)) return OBJECT;
      entry = this.catalogue.add({ ...scope, type, kind: 'interface', depth, cases: undefined });
      this.addSupertypes(entry, this.declaredSupertypes(type), entry);
    }
    const args = entry.variables.map((variable) => this.translate(variable, scope));
    return refine(classRef(entry.name, args), { typeArguments: entry.isInGenericFunction ? {} : undefined });
  }

  private declaredSupertypes(type: ts.Type): readonly ts.Type[] {
    if (type.isIntersection()) return type.types.filter((part) => nominalTypeOf(part) ?? part.aliasSymbol);
    if (!type.isClassOrInterface()) return [];
    const implemented = (type.symbol.declarations ?? [])
      .flatMap((declaration) => (ts.isClassLike(declaration) && declaration.heritageClauses) || [])
      .flatMap((clause) => (clause.token === ts.SyntaxKind.ImplementsKeyword ? clause.types : []))
      .map((node) => this.checker.getTypeAtLocation(node));
    const bases = this.checker
      .getBaseTypes(type)
      .flatMap((base) => (base.isIntersection() ? base.types : [base]));
    return [...bases, ...implemented];
  }

  private addSupertypes(entry: Entry, supertypes: readonly ts.Type[], scope: Scope): void {
    for (const supertype of supertypes) {
      try {
        const reference = this.translate(supertype, { ...scope, name: `${entry.name}$base` });
        if (reference.kind === 'class' && reference.name !== OBJECT.name && !reference.form)
          entry.supertypes.push(reference);
      } catch (error) {
        // A type is still of use without a supertype that Tea lacks, such as `Iterable`.
        if (!(error instanceof UnsupportedType)) throw error;
      }
    }
  }

  private originOf(file: string): Origin {
    const origin = this.origins.of(file);
    return origin === 'samovar' && this.native ? 'own' : origin;
  }
}

function kindOf(symbol: ts.Symbol): Entry['kind'] {
  if (symbol.flags & ts.SymbolFlags.Enum) return 'enum';
  // JavaScript's own classes are declared as an interface and a variable that holds the constructor.
  const constructed = symbol.flags & ts.SymbolFlags.Interface && symbol.flags & ts.SymbolFlags.Variable;
  return symbol.flags & ts.SymbolFlags.Class || constructed ? 'class' : 'interface';
}
