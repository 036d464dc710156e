import type { Analysis, Operation, SyntaxNode, Type } from '@samovar/compiler';
import { CORE_TYPES } from '@samovar/runtime';

/** The path to the outermost expression that the last node of `path` can be the value of: `(a ? 'x' : 'y')`. */
function outermost(path: readonly SyntaxNode[]): readonly SyntaxNode[] {
  const parent = path.at(-2);
  const isArm = parent?.kind === 'conditional' && (parent.test !== path.at(-1) || !parent.then);
  return isArm || parent?.kind === 'group' ? outermost(path.slice(0, -1)) : path;
}

/** Whether the last node of `path` is the argument at `index` of the built-in function `name`. */
export function isArgumentOf(
  analysis: Analysis,
  path: readonly SyntaxNode[],
  name: string,
  index = 0,
): boolean {
  const [call, value] = outermost(path).slice(-2);
  if (call?.kind !== 'function' || call.name.text !== name || call.args.values[index] !== value) return false;
  // Only the site's own functions have a location.
  return !analysis.operationsAt(call)[0]?.declaration.location;
}

/** The types that the code around the last node of `path` expects of it. */
export function expectedTypes(analysis: Analysis, path: readonly SyntaxNode[]): Type[] {
  const around = outermost(path);
  const [value, parent] = [around.at(-1), around.at(-2)];
  const { types } = analysis.environment;
  const known = (type: Type | undefined): Type[] => (type ? [type] : []);
  switch (parent?.kind) {
    case undefined: {
      const own = analysis.syntax.tree.header?.parameters.find(({ defaultValue }) => defaultValue === value);
      const meaning = analysis.occurrences.find(({ start }) => start === own?.name.start)?.meaning;
      return known(meaning?.kind === 'parameter' ? meaning.type : undefined);
    }
    case 'assign':
      return known(analysis.declaredTypeAt(parent));
    case 'binary':
      return known(analysis.typeOf(parent.left === value ? parent.right : parent.left));
    case 'array':
      return expectedTypes(analysis, around.slice(0, -1)).flatMap((type) => known(types.elementType(type)));
    case 'map': {
      const key = parent.elements[parent.elements.findIndex((each) => each === value) - 1];
      if (key?.kind !== 'string') return [];
      return expectedFields(analysis, around.slice(0, -1)).flatMap(([name, { returns }]) =>
        name === key.text ? returns : [],
      );
    }
    case 'index': {
      const map = analysis.typeOf(parent.target);
      return map && parent.index === value && types.isMap(map)
        ? [types.argument(map, CORE_TYPES.map, 0)]
        : [];
    }
    case 'function':
    case 'member': {
      const index = parent.args?.values.findIndex((each) => each === value) ?? -1;
      return analysis
        .operationsAt(parent)
        .flatMap((operation) => known(operation.parameters[parameterIndex(operation, index)]?.type));
    }
    case 'call': {
      const index = parent.args.items.findIndex((item) => item.value === value);
      const label = parent.args.items[index]?.name;
      const parameters = analysis.callee(parent.name.text)?.signature.parameters ?? [];
      return known((label ? parameters.find(({ name }) => name === label.text) : parameters[index])?.type);
    }
    default:
      return [];
  }
}

/** The properties of the interface that the map at the end of `path` stands for. */
export function expectedFields(analysis: Analysis, path: readonly SyntaxNode[]): [string, Operation][] {
  const { environment } = analysis;
  return expectedTypes(analysis, path)
    .filter((type) => environment.types.isBean(type))
    .flatMap((type) => [...environment.members(type).properties].filter(([, { isField }]) => isField));
}

/** Every argument from the last parameter on goes to a rest parameter. */
export function parameterIndex({ parameters, varargs }: Operation, argument: number): number {
  return varargs ? Math.min(argument, parameters.length - 1) : argument;
}
