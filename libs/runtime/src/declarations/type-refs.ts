import { BOX_CLASSES, type TypeRef } from './model';

export function simpleName(qualified: string): string {
  return qualified.slice(qualified.lastIndexOf('.') + 1);
}

/** A type as a template would write it: `Map<String, Integer>`. */
export function typeText(type: TypeRef, variables: readonly string[] = []): string {
  switch (type.kind) {
    case 'void':
      return 'void';
    case 'primitive':
      return type.name;
    case 'boxed':
      return type.name === 'number' ? 'number?' : simpleName(BOX_CLASSES[type.name]);
    case 'array':
      return `${typeText(type.element, variables)}[]`;
    case 'variable':
      return variables[type.index] ?? 'T';
    case 'class': {
      const args = type.args?.map((arg) => typeText(arg, variables)).join(', ');
      const name = simpleName(type.alias ?? type.name);
      return args ? `${name}<${args}>` : name;
    }
  }
}

/** Equal for two references exactly when they mean the same. */
export function typeKey(type: TypeRef): string {
  switch (type.kind) {
    case 'void':
      return 'void';
    case 'primitive':
      return type.name;
    case 'boxed':
      return `${type.name}?`;
    case 'array':
      return `${typeKey(type.element)}[]`;
    case 'variable':
      return `#${type.index}`;
    case 'class': {
      const args = type.args?.length ? `<${type.args.map(typeKey).join(',')}>` : '';
      return `${type.name}${args}${type.form ? ` as ${type.form}` : ''}`;
    }
  }
}

/** The name that a value of this type has at run time, as `teaArray` takes it. */
export function erasedName(type: TypeRef): string {
  if (type.kind === 'boxed') return BOX_CLASSES[type.name];
  if (type.kind === 'array') return `${erasedName(type.element)}[]`;
  return type.kind === 'primitive' || type.kind === 'class' ? type.name : 'java.lang.Object';
}
