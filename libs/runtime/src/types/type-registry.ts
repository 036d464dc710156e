import { Hierarchy, getterProperty, isCoreType } from '../declarations/hierarchy';
import { CORE_TYPES, type Member, type TypeDeclaration, type TypeRef } from '../declarations/model';
import { simpleName } from '../declarations/type-refs';
import { Fault } from '../execution/fault';
import { EnumConstant, arrayElementName, coreTypeName, isPrimitiveName } from '../values/kinds';
import { Discriminants } from './discriminants';

/** A property as a path such as `'team.name'` reads it. */
export interface BeanProperty {
  readonly member: Member;
  readonly type: TypeRef;
  readonly isGetter: boolean;
}

/** Answers, at run time, which declared type a value has. */
export class TypeRegistry {
  private readonly hierarchy: Hierarchy;
  private readonly discriminants: Discriminants;
  private readonly classes = new Map<string, TypeDeclaration[]>();
  private readonly enums = new Map<string, readonly EnumConstant[]>();
  private readonly beanProperties = new Map<string, ReadonlyMap<string, BeanProperty>>();
  private readonly required = new Map<string, readonly string[]>();
  private readonly classOfPrototype = new WeakMap<object, string | null>();

  constructor(types: readonly TypeDeclaration[]) {
    this.hierarchy = new Hierarchy(types);
    this.discriminants = new Discriminants(this.hierarchy);
    for (const type of this.hierarchy.all()) {
      const { name, kind, constants = [] } = type;
      if (kind === 'enum') {
        this.enums.set(
          name,
          constants.map((each, i) => new EnumConstant(name, each.name, i, each.value)),
        );
      } else if (kind === 'class' && !isCoreType(name)) {
        const key = type.constructorName ?? simpleName(name);
        this.classes.set(key, [...(this.classes.get(key) ?? []), type]);
      }
    }
  }

  /** Undefined if the type is no enum. */
  constants(type: string): readonly EnumConstant[] | undefined {
    return this.enums.get(type);
  }

  constantNamed(type: string, name: string | null): EnumConstant {
    const constant = this.constants(type)?.find((each) => each.name === name);
    if (!constant)
      throw new Fault(`${simpleName(type)} has no constant ${JSON.stringify(name)}`, { kind: 'argument' });
    return constant;
  }

  /** Whether a value that is not null has this type, given as `erasedName` writes it. */
  isInstance(value: unknown, type: string): boolean {
    if (type === CORE_TYPES.object) return true;
    if (type.endsWith('[]')) {
      const element = arrayElementName(value);
      return element !== undefined && this.isSubtype(element, type.slice(0, -2));
    }
    const core = coreTypeName(value);
    if (core !== undefined && this.hierarchy.isSubtype(core, type)) return true;
    if (typeof value !== 'object' || value === null) return false;
    const own = this.classOf(value);
    if (own !== null && this.hierarchy.isSubtype(own, type)) return true;
    return core === undefined && this.hasShape(value, own, type);
  }

  /** Answers `isa`. Unlike a cast, it tells types of the same shape apart by their discriminants. */
  isa(value: unknown, type: string): boolean {
    if (!this.isInstance(value, type)) return false;
    return typeof value !== 'object' || this.discriminants.match(value!, type);
  }

  /**
   * The declared type that fits a value best: its class, or else the interface that matches most of its
   * members.
   */
  typeOf(value: unknown): string {
    const isObject = typeof value === 'object' && value !== null;
    const known = (isObject ? this.classOf(value) : null) ?? coreTypeName(value);
    if (known !== undefined || !isObject) return known ?? CORE_TYPES.object;
    let best: string = CORE_TYPES.object;
    let bestScore = 0;
    for (const { name } of this.hierarchy.all()) {
      if (!this.hasShape(value, null, name)) continue;
      const score = [...this.properties(name).values()].filter(({ member }) => member.member in value).length;
      if (score > bestScore) [best, bestScore] = [name, score];
    }
    return best;
  }

  /** The properties of a type that can be read without waiting, inherited ones included. */
  properties(type: string): ReadonlyMap<string, BeanProperty> {
    let found = this.beanProperties.get(type);
    if (!found) this.beanProperties.set(type, (found = this.findProperties(type)));
    return found;
  }

  private isSubtype(name: string, supertype: string): boolean {
    if (isPrimitiveName(name) || isPrimitiveName(supertype)) return name === supertype;
    if (name.endsWith('[]') && supertype.endsWith('[]')) {
      return this.isSubtype(name.slice(0, -2), supertype.slice(0, -2));
    }
    return this.hierarchy.isSubtype(name, supertype);
  }

  /**
   * Finds a value's declared class by constructor name, so that the class need be neither exported nor
   * loaded twice.
   */
  private classOf(value: object): string | null {
    const first = Object.getPrototypeOf(value) as object | null;
    if (first === null) return null;
    let name = this.classOfPrototype.get(first);
    if (name === undefined) this.classOfPrototype.set(first, (name = this.findClass(value, first)));
    return name;
  }

  private findClass(value: object, first: object): string | null {
    for (let prototype: object | null = first; prototype; prototype = Object.getPrototypeOf(prototype)) {
      const candidates = this.classes.get(prototype.constructor?.name) ?? [];
      const fitting = candidates.find(({ name }) => this.requiredMembers(name).every((key) => key in value));
      const match = fitting ?? candidates[0];
      if (match) return match.name;
    }
    return null;
  }

  /**
   * Whether a value has the members of a type. TypeScript's types are structural, so an object literal may
   * stand for an interface or a class.
   */
  private hasShape(value: object, ownClass: string | null, type: string): boolean {
    const declaration = this.hierarchy.get(type);
    if (!declaration || declaration.kind === 'enum' || this.wrapsCoreType(type)) return false;
    if (ownClass === null) return this.requiredMembers(type).every((key) => key in value);
    // An instance shows only what its class declares, so a cast cannot uncover a private member.
    const shown = new Set(this.members(ownClass).map(({ member }) => member));
    const fits = ({ member }: Member): boolean => shown.has(member) || !(member in value);
    const required = this.requiredMembers(type);
    return (
      declaration.kind === 'interface' &&
      this.members(type).every(fits) &&
      required.every((key) => shown.has(key))
    );
  }

  /**
   * Whether a type is built in. Such a type is never matched by shape, because its members expect the
   * runtime's own values.
   */
  private wrapsCoreType(type: string): boolean {
    const isBuiltIn = (name: string): boolean => name.startsWith('java.') && name !== CORE_TYPES.object;
    return this.hierarchy.ancestry(type).some(({ name }) => isBuiltIn(name));
  }

  private members(type: string): (Member & { readonly optional?: boolean })[] {
    return this.hierarchy
      .ancestry(type)
      .map(({ name }) => this.hierarchy.get(name))
      .flatMap((each) => [...(each?.properties ?? []), ...(each?.methods ?? [])])
      .filter(({ provider }) => provider === undefined);
  }

  private requiredMembers(type: string): readonly string[] {
    let names = this.required.get(type);
    if (!names) {
      names = [...new Set(this.members(type).flatMap(({ member, optional }) => (optional ? [] : [member])))];
      this.required.set(type, names);
    }
    return names;
  }

  private findProperties(type: string): Map<string, BeanProperty> {
    const found = new Map<string, BeanProperty>();
    const add = (name: string | undefined, property: BeanProperty): void => {
      if (name !== undefined && !property.member.async && !found.has(name)) found.set(name, property);
    };
    for (const { name } of this.hierarchy.ancestry(type)) {
      const { properties = [], methods = [] } = this.hierarchy.get(name) ?? {};
      for (const member of properties) add(member.name, { member, type: member.type, isGetter: false });
      for (const member of methods) {
        if (member.parameters.length > 0 || member.block || member.returns.kind === 'void') continue;
        add(getterProperty(member.name), { member, type: member.returns, isGetter: true });
      }
    }
    return found;
  }
}
