import {
  CORE_TYPES,
  type Callable,
  type Declarations,
  type Property,
  type TypeRef,
  TypeRegistry,
  callableRequirement,
  erasedName,
  getterProperty,
  importer,
  isCoreType,
  propertyRequirement,
  substitute,
  typeKey,
} from '@samovar/runtime';
import { GENERIC_JAVA_TYPES, OPAQUE_JAVA_TYPES } from './java-names';
import { OBJECT, type Type, classNameOf, declarable } from './type';
import { TypeSystem } from './type-system';

/** A function, method or property as one use of it sees it: with type arguments filled in. */
export interface Operation {
  readonly declaration: Callable | Property;
  /** The application or type that declares it. */
  readonly owner: string;
  readonly parameters: Callable['parameters'];
  readonly returns: TypeRef;
  readonly varargs: boolean;
  readonly block: boolean;
  readonly isField: boolean;
  readonly requirement: string;
}

export interface Members {
  readonly methods: ReadonlyMap<string, readonly Operation[]>;
  readonly properties: ReadonlyMap<string, Operation>;
}

/** Everything that templates may call, indexed. One serves every template of a site. */
export class Environment {
  readonly types: TypeSystem;
  readonly functions = new Map<string, Operation[]>();
  readonly applications = new Map<string, Map<string, Operation[]>>();
  /** The types that have further names, by those names. */
  readonly aliases: ReadonlyMap<string, TypeRef>;
  private readonly registry: TypeRegistry;
  private readonly knownMembers = new Map<string, Members>();

  constructor(declarations: Declarations) {
    const opaque = OPAQUE_JAVA_TYPES.map((name) => ({ name, kind: 'class' as const }));
    this.types = new TypeSystem([...GENERIC_JAVA_TYPES, ...declarations.types, ...opaque]);
    this.aliases = new Map(declarations.aliases?.toReversed().map(({ name, type }) => [name, type]));
    this.registry = new TypeRegistry(declarations.types);
    for (const { name, functions } of declarations.applications) {
      const own = this.applications.get(name) ?? new Map<string, Operation[]>();
      this.applications.set(name, own);
      for (const operation of functions.map((callable) => callableOperation(name, callable))) {
        // If two overloads differ only in their return type, neither wins, and the unqualified name is
        // ambiguous.
        addOverload(this.functions, operation, (each) => `${parameterKey(each)}:${erasedName(each.returns)}`);
        addOverload(own, operation, parameterKey);
      }
    }
  }

  /** Whether an application's value of this type must be converted for the runtime. */
  needsImport(type: TypeRef): boolean {
    return importer(this.registry, type) !== null;
  }

  /** The members of a value of this type, inherited ones included. */
  members(type: Type): Members {
    // The refinements of type arguments pass into the members, except those of built-in types.
    const args =
      type.kind === 'class' && type.args && !isCoreType(type.name) ? JSON.stringify(type.args) : '';
    return this.cached(typeKey(declarable(type)) + args, () => {
      const operations = this.types.ancestry(type).flatMap(({ name, args }) => {
        const { methods, properties } = this.types.hierarchy.get(name) ?? {};
        return operationsOf(name, methods, properties, args);
      });
      return index(operations, true);
    });
  }

  statics(type: Type): Members {
    const name = classNameOf(type);
    return this.cached(`static ${name}`, () => {
      const { staticMethods, staticProperties } = this.types.hierarchy.get(name) ?? {};
      return index(operationsOf(name, staticMethods, staticProperties), false);
    });
  }

  /** The type that a member's receiver has inside a native that takes it as an argument. */
  receiverType(operation: Operation, receiver: Type): Type {
    return operation.owner === CORE_TYPES.object || operation.owner === CORE_TYPES.number ? OBJECT : receiver;
  }

  private cached(key: string, find: () => Members): Members {
    let members = this.knownMembers.get(key);
    if (!members) this.knownMembers.set(key, (members = find()));
    return members;
  }
}

function operationsOf(
  owner: string,
  methods: readonly Callable[] = [],
  properties: readonly Property[] = [],
  args?: readonly TypeRef[],
): Operation[] {
  return [
    ...properties.map((property) => propertyOperation(owner, property, args)),
    ...methods.map((method) => callableOperation(owner, method, args)),
  ];
}

/** As in Java, type arguments do not flow through a built-in's methods: `list.get(0)` is an `Object`. */
function callableOperation(owner: string, declaration: Callable, args?: readonly TypeRef[]): Operation {
  const fill = (type: TypeRef): TypeRef => substitute(type, declaration.native ? undefined : args);
  return {
    declaration,
    owner,
    parameters: declaration.parameters.map((parameter) => ({ ...parameter, type: fill(parameter.type) })),
    returns: fill(declaration.returns),
    varargs: declaration.varargs ?? false,
    block: declaration.block ?? false,
    isField: false,
    requirement: callableRequirement(owner, declaration),
  };
}

function propertyOperation(owner: string, declaration: Property, args?: readonly TypeRef[]): Operation {
  return {
    declaration,
    owner,
    parameters: [],
    returns: substitute(declaration.type, declaration.native ? undefined : args),
    varargs: false,
    block: false,
    isField: true,
    requirement: propertyRequirement(owner, declaration),
  };
}

/** `x.name` and `x.getName()` both read a field or a getter; what is declared wins over what is derived. */
function index(operations: readonly Operation[], asBean: boolean): Members {
  const methods = new Map<string, Operation[]>();
  const properties = new Map<string, Operation>();
  const addProperty = (name: string | undefined, operation: Operation): void => {
    if (name !== undefined && !properties.has(name)) properties.set(name, operation);
  };
  for (const operation of operations) {
    if (operation.isField) addProperty(operation.declaration.name, operation);
    else addOverload(methods, operation, parameterKey);
  }
  for (const operation of asBean ? operations : []) {
    const { declaration, returns, parameters, isField, block } = operation;
    if (isField) {
      const capitalised = declaration.name.charAt(0).toUpperCase() + declaration.name.slice(1);
      const isBoolean = erasedName(returns).toLowerCase().endsWith('boolean');
      for (const prefix of isBoolean ? ['get', 'is'] : ['get']) {
        addOverload(methods, operation, parameterKey, prefix + capitalised);
      }
    } else if (parameters.length === 0 && !block && returns.kind !== 'void') {
      addProperty(getterProperty(declaration.name), operation);
    }
  }
  return { methods, properties };
}

function parameterKey({ parameters, varargs, block }: Operation): string {
  return `${parameters.map(({ type }) => erasedName(type)).join()}${varargs ? '...' : ''}${block ? '{}' : ''}`;
}

function addOverload(
  overloads: Map<string, Operation[]>,
  operation: Operation,
  keyOf: (operation: Operation) => string,
  name = operation.declaration.name,
): void {
  const earlier = overloads.get(name) ?? [];
  if (!earlier.some((each) => keyOf(each) === keyOf(operation))) overloads.set(name, [...earlier, operation]);
}
