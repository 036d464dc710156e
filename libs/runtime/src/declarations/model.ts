// What templates may use, as plain JSON: read from TypeScript, checked against by the compiler,
// and bound to real objects by the host.

/** `number` is TypeScript's untagged number: a double that prints `3`, not `3.0`. */
export type PrimitiveName = 'boolean' | 'byte' | 'short' | 'int' | 'long' | 'float' | 'double' | 'number';

export type TypeRef = Refined &
  (
    | { readonly kind: 'void' }
    | { readonly kind: 'primitive'; readonly name: PrimitiveName }
    /** The nullable form of a primitive: `Integer` for `int`. */
    | { readonly kind: 'boxed'; readonly name: PrimitiveName }
    | ClassRef
    | { readonly kind: 'array'; readonly element: TypeRef }
    /** A type parameter of the declaring type, by position. */
    | { readonly kind: 'variable'; readonly index: number }
  );

export type Literal = string | number | boolean;

/**
 * What TypeScript knows of a value beyond its Tea type. It yields findings, and gives a meaning to code
 * that would otherwise be an error. It is no part of a requirement, of compiled code or of a release.
 */
export interface Refinement {
  /** The value is declared to allow null or undefined. */
  readonly nullable?: true;
  /** The only values that it can have besides null. An enum's constants are given by value, and `never` has none. */
  readonly literals?: readonly Literal[];
  /** It has one of these more exact types, such as the members of a union. */
  readonly cases?: readonly TypeRef[];
  /** The types of a tuple's leading elements. */
  readonly items?: readonly TypeRef[];
  /** It stands for this type parameter of a function. */
  readonly typeParameter?: string;
  /** For an anonymous type in a generic function: what a call has inferred for the type parameters. */
  readonly typeArguments?: Readonly<Record<string, TypeRef>>;
}

interface Refined {
  readonly refinement?: Refinement;
}

/** A place in TypeScript source. The file is relative to the site's root; lines and columns count from 1. */
export interface DeclarationLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ClassRef extends Refined {
  readonly kind: 'class';
  /** Qualified: one of `CORE_TYPES`, or the name of a `TypeDeclaration`. */
  readonly name: string;
  readonly args?: readonly TypeRef[];
  /** How the TypeScript side holds it: a `String` as `Html` or `Text`, a `Map` as a `Record`. */
  readonly form?: 'html' | 'record';
  /** The qualified name that messages use, where an alias names an anonymous type. */
  readonly alias?: string;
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
  /** It is tagged `@query`. */
  readonly query?: true;
  /** A built-in that gives way to any function of the same name in a site's applications. */
  readonly yields?: true;
  /** Samovar's, Node's and JavaScript's own have none. */
  readonly location?: DeclarationLocation;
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
  /** Its own type parameters, which refinements in its types refer to. */
  readonly typeParameters?: readonly string[];
  /** The receiver of a generic built-in method, from which its type parameters are inferred. */
  readonly receiver?: TypeRef;
}

/** A field or accessor. The compiler derives `getX()` from `x`, and `x` from `getX()` and `isX()`. */
export interface Property extends Member {
  readonly type: TypeRef;
  /** May be missing from a value of the type. */
  readonly optional?: boolean;
  /** What an object that a template makes holds for Tea's null, if the property allows null or undefined. */
  readonly absent?: Parameter['absent'];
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
  /** The members of the union that this interface stands for. */
  readonly cases?: readonly TypeRef[];
  /** The type has no `toString` but that of every JavaScript object. */
  readonly lacksText?: boolean;
  /** If the type was too costly to read whole: the export or member through which it was reached. */
  readonly cutShortAt?: string;
  /** As in `ClassRef`. */
  readonly alias?: string;
  readonly doc?: string;
  readonly location?: DeclarationLocation;
}

/** Another name for a type, as `export type Status = 'draft' | 'live'` declares. */
export interface AliasDeclaration {
  /** Qualified by its package. */
  readonly name: string;
  readonly type: TypeRef;
  readonly doc?: string;
  readonly location?: DeclarationLocation;
}

export interface ApplicationDeclaration {
  /** What qualifies a call: `League` in `League.getTeam()`. */
  readonly name: string;
  readonly functions: readonly Callable[];
  readonly doc?: string;
}

/** An answer of an action or a filter that names its template in so many words: `{ forward: 'view' }`. */
export interface Forward {
  /** By its dotted name. */
  readonly template: string;
  /** Absent if their names are known only at run time. */
  readonly args?: readonly { readonly name: string; readonly value: ForwardedValue }[];
  readonly location: DeclarationLocation;
}

export const FORWARDED_KINDS = [
  'string',
  'number',
  'boolean',
  'date',
  'list',
  'set',
  'map',
  'object',
  'null',
  'undefined',
  'unknown',
] as const;

/** As much of an argument's type as a host looks at when it runs the forward. */
export interface ForwardedValue {
  readonly kind: (typeof FORWARDED_KINDS)[number];
  /** As TypeScript writes it. */
  readonly text: string;
  /** For a list. It has no `element` of its own. */
  readonly element?: ForwardedValue;
  /** The names of an object's members. */
  readonly members?: readonly string[];
}

export interface Declarations {
  /** In order of precedence: core, the site's own, the standard ones. */
  readonly applications: readonly ApplicationDeclaration[];
  /** Entries of the same name are merged. */
  readonly types: readonly TypeDeclaration[];
  readonly aliases?: readonly AliasDeclaration[];
  readonly forwards?: readonly Forward[];
}

/** What the callers of a template, and the host that runs it, need to know. */
export interface TemplateSignature {
  readonly parameters: readonly {
    readonly name: string;
    readonly type: TypeRef;
    /** A call or a forward may leave it out. */
    readonly hasDefault?: true;
  }[];
  /** Declared with `{ ... }`. */
  readonly block: boolean;
  readonly returns: TypeRef;
  /**
   * The template calls something asynchronous, directly or not. The block that it is given does not count.
   */
  readonly async: boolean;
  /** The template reaches a member that is tagged `@query`. */
  readonly queries?: true;
}

/** The type of a template's parameter that takes a block. No value of it exists outside such a parameter. */
export const BLOCK_TYPE: ClassRef = { kind: 'class', name: 'samovar.Substitution' };

export function isBlockType(type: { readonly kind: string; readonly name?: string }): boolean {
  return type.kind === 'class' && type.name === BLOCK_TYPE.name;
}

/** Whether a template must be given a block, which only another template can do. */
export function needsBlock({ block, parameters }: TemplateSignature): boolean {
  return block || parameters.some(({ type, hasDefault }) => !hasDefault && isBlockType(type));
}
