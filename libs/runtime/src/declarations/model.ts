// What templates may use, as plain JSON: read from TypeScript, checked against by the compiler,
// and bound to real objects by the host.

/** `number` is TypeScript's untagged number: a double that prints `3`, not `3.0`. */
export type PrimitiveName = 'boolean' | 'byte' | 'short' | 'int' | 'long' | 'float' | 'double' | 'number';

export type TypeRef =
  | { readonly kind: 'void' }
  | { readonly kind: 'primitive'; readonly name: PrimitiveName }
  /** The nullable form of a primitive: `Integer` for `int`. */
  | { readonly kind: 'boxed'; readonly name: PrimitiveName }
  | ClassRef
  | { readonly kind: 'array'; readonly element: TypeRef }
  /** A type parameter of the declaring type, by position. */
  | { readonly kind: 'variable'; readonly index: number };

export interface ClassRef {
  readonly kind: 'class';
  /** Qualified: one of `CORE_TYPES`, or the name of a `TypeDeclaration`. */
  readonly name: string;
  readonly args?: readonly TypeRef[];
  /** How the TypeScript side holds it: a `String` as `Html` or `Text`, a `Map` as a `Record`. */
  readonly form?: 'html' | 'record';
}

/** The types that the language itself knows. A `TypeDeclaration` of the same name adds members. */
export const CORE_TYPES = {
  object: 'java.lang.Object',
  string: 'java.lang.String',
  number: 'java.lang.Number',
  enum: 'java.lang.Enum',
  date: 'java.util.Date',
  collection: 'java.util.Collection',
  list: 'java.util.List',
  set: 'java.util.Set',
  map: 'java.util.Map',
} as const;

/** The class that holds the members and statics of each primitive. */
export const BOX_CLASSES: Readonly<Record<PrimitiveName, string>> = {
  boolean: 'java.lang.Boolean',
  byte: 'java.lang.Byte',
  short: 'java.lang.Short',
  int: 'java.lang.Integer',
  long: 'java.lang.Long',
  float: 'java.lang.Float',
  double: 'java.lang.Double',
  number: 'java.lang.Double',
};

export interface Member {
  /** As templates write it. */
  readonly name: string;
  /** The JavaScript property that implements it. */
  readonly member: string;
  /**
   * The provider whose object has `member`. Functions and statics always name one. An instance
   * member that names one gets its receiver as a first argument, which `parameters` leaves out.
   */
  readonly provider?: string;
  /** The member takes and gives values in the runtime's own representation, so nothing is converted. */
  readonly native?: boolean;
  /** `with-block`: gives a promise only if its block does. */
  readonly async?: 'always' | 'with-block';
  readonly doc?: string;
  /** The text of `@deprecated`, which may be empty. */
  readonly deprecated?: string;
}

export interface Parameter {
  readonly name: string;
  readonly type: TypeRef;
  /**
   * What is passed for Tea's null, as the parameter's TypeScript type allows. If it allows neither, a
   * native member faults on null.
   */
  readonly absent?: 'null' | 'undefined';
  readonly doc?: string;
}

/** One overload of a function or method. Optional parameters are declared as further overloads. */
export interface Callable extends Member {
  /** Without the block. */
  readonly parameters: readonly Parameter[];
  /** The last parameter is a rest parameter, and its `type` is that of one element. */
  readonly varargs?: boolean;
  /** A `Substitution` follows the parameters. */
  readonly block?: boolean;
  readonly returns: TypeRef;
}

/** A field or accessor. The compiler derives `getX()` from `x`, and `x` from `getX()` and `isX()`. */
export interface Property extends Member {
  readonly type: TypeRef;
  /** May be missing from a value of the type. */
  readonly optional?: boolean;
}

export interface TypeDeclaration {
  /** Qualified by its package: `league.Player`. */
  readonly name: string;
  /**
   * A value belongs to a `class` if it has that constructor, and to an `interface` if it has those
   * properties.
   */
  readonly kind: 'class' | 'interface' | 'enum';
  /** The JavaScript constructor's name, where it is not the last part of `name`. */
  readonly constructorName?: string;
  readonly typeParameters?: readonly string[];
  /** Direct supertypes, a superclass first. `Object` and `Enum` are implied. */
  readonly supertypes?: readonly ClassRef[];
  /** Members of supertypes may be repeated; the nearest wins. */
  readonly properties?: readonly Property[];
  readonly methods?: readonly Callable[];
  readonly staticProperties?: readonly Property[];
  readonly staticMethods?: readonly Callable[];
  /** An enum's constants in order, with the values that TypeScript gives them. */
  readonly constants?: readonly { readonly name: string; readonly value: string | number }[];
  readonly doc?: string;
}

export interface ApplicationDeclaration {
  /** What qualifies a call: `League` in `League.getTeam()`. */
  readonly name: string;
  readonly functions: readonly Callable[];
  readonly doc?: string;
}

export interface Declarations {
  /** In order of precedence: core, the site's own, the standard ones. */
  readonly applications: readonly ApplicationDeclaration[];
  /** Entries of the same name are merged. */
  readonly types: readonly TypeDeclaration[];
}

/** What the callers of a template, and the host that runs it, need to know. */
export interface TemplateSignature {
  readonly parameters: readonly { readonly name: string; readonly type: TypeRef }[];
  /** Declared with `{ ... }`. */
  readonly block: boolean;
  readonly returns: TypeRef;
  /**
   * The template calls something asynchronous, directly or not. The block that it is given does not count.
   */
  readonly async: boolean;
}
