import type { Callable, Declarations, Property, TypeRef } from '@samovar/runtime';

// Declarations as short Java-like lines, so that a test reads as a table.

function typeText(type: TypeRef): string {
  switch (type.kind) {
    case 'void':
      return 'void';
    case 'primitive':
      return type.name;
    case 'boxed':
      return `${type.name}?`;
    case 'array':
      return `${typeText(type.element)}[]`;
    case 'variable':
      return `#${type.index}`;
    case 'class': {
      const args = type.args ? `<${type.args.map(typeText).join(', ')}>` : '';
      return type.name.replace(/^java\.\w+\./, '') + args + (type.form ? `:${type.form}` : '');
    }
  }
}

export function callableText({ name, parameters, varargs, block, returns, async }: Callable): string {
  const list = parameters.map(({ type }) => typeText(type)).join(', ') + (varargs ? '...' : '');
  return `${async ? 'async ' : ''}${typeText(returns)} ${name}(${list})${block ? ' {}' : ''}`;
}

function propertyText({ name, type, async }: Property): string {
  return `${async ? 'async ' : ''}${typeText(type)} ${name}`;
}

export function functionsOf({ applications }: Declarations, name: string): Callable[] {
  return applications.flatMap(({ functions }) => functions).filter((callable) => callable.name === name);
}

/** The supertypes, members and statics of every entry of that name. */
export function membersOf({ types }: Declarations, name: string): string[] {
  return types
    .filter((type) => type.name === name)
    .flatMap((type) => [
      ...(type.supertypes ?? []).map((supertype) => `extends ${typeText(supertype)}`),
      ...(type.properties ?? []).map(propertyText),
      ...(type.methods ?? []).map(callableText),
      ...(type.staticProperties ?? []).map((property) => `static ${propertyText(property)}`),
      ...(type.staticMethods ?? []).map((method) => `static ${callableText(method)}`),
    ]);
}
