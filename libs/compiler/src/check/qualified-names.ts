import type { TypeRef } from '@samovar/runtime';
import { foreignWordHint } from '../diagnostics/foreign-words';
import { didYouMean } from '../diagnostics/suggest';
import type * as syntax from '../parse/syntax';
import { isJavaName } from '../types/java-names';
import { STRING, classNameOf, show } from '../types/type';
import { type Context, invalid } from './context';
import { convert } from './conversions';
import { type CheckedArguments, checkArguments, invokeBest, readProperty } from './invocations';
import { findClass, importAdvice, reportJavaClass, visibleClassNames } from './type-names';
import type { Expression } from './typed-tree';

/** `Type.member` or `Application.function(...)`; undefined if what stands before the dot is a value. */
export function checkQualified(context: Context, node: syntax.Member): Expression | undefined {
  const path = dottedPath(node.target);
  if (!path || context.scope.has(path[0]!)) return undefined;
  const qualifier = path.join('.');
  const type = findClass(context, qualifier, node.target);
  const application = context.environment.applications.get(qualifier);
  const beginsWithType = (): boolean =>
    path.some((_, i) => i > 0 && findClass(context, path.slice(0, i).join('.'), node.target));
  if (!type && !application && beginsWithType()) return undefined;

  if (type || application) context.observer?.qualifier(node, type ?? qualifier);
  const { name } = node;
  const args = node.args && checkArguments(context, node.args);
  if (type) return staticMember(context, type, name, args);
  if (!application) return reportUnknownQualifier(context, path, node.target);
  const candidates = application.get(name.text);
  if (candidates && args) return invokeBest(context, name, candidates, null, args);
  const hint = candidates
    ? ' Put `()` after its name to call it.'
    : didYouMean(name.text, application.keys());
  return context.error(
    'unknown-function',
    name,
    `\`${qualifier}\` has no ${args ? 'function' : 'property'} \`${name.text}\`.${hint}`,
  );
}

function dottedPath(node: syntax.Expression): string[] | undefined {
  if (node.kind === 'variable') return [node.name];
  const head =
    node.kind === 'member' && node.step === '.' && !node.args ? dottedPath(node.target) : undefined;
  return head && [...head, (node as syntax.Member).name.text];
}

function staticMember(
  context: Context,
  type: TypeRef,
  span: syntax.Name,
  args: CheckedArguments | null,
): Expression {
  const { text } = span;
  const className = classNameOf(type);
  const { methods, properties } = context.environment.statics(type);
  const constants = context.types.hierarchy.get(className)?.constants?.map(({ name }) => name);
  const candidates = args && methods.get(text);
  if (candidates) return invokeBest(context, span, candidates, null, args);
  const property = !args && properties.get(text);
  if (property) return readProperty(context, span, property, null);

  if (!args && constants?.includes(text))
    return { kind: 'enumConstant', enumType: className, name: text, type, span };
  if (constants && args?.block === null) {
    const [first, ...rest] = args.values;
    if (text === 'values' && !first) {
      return { kind: 'enumValues', enumType: className, type: { kind: 'array', element: type }, span };
    }
    if (text === 'valueOf' && first && rest.length === 0) {
      return { kind: 'enumValueOf', enumType: className, name: convert(context, first, STRING), type, span };
    }
  }

  const instance = context.environment.members(type);
  const hint = (args ? instance.methods : instance.properties).has(text)
    ? ' It belongs to a value of that type, not to the type.'
    : didYouMean(text, args ? methods.keys() : [...properties.keys(), ...(constants ?? [])]);
  const missing = `${show(type)} has no ${args ? 'static method' : 'constant'} \`${text}\``;
  return !hint && className.startsWith('java.')
    ? context.error('unsupported-java', span, `${missing} in the part of Java that Samovar provides.`)
    : context.error('unknown-member', span, `${missing}.${hint}`);
}

function reportUnknownQualifier(
  context: Context,
  path: readonly string[],
  target: syntax.Expression,
): Expression {
  const first = path[0]!;
  const advice = importAdvice(context, first);
  const javaClass = [first, path.join('.')].find(isJavaName);
  if (javaClass && !advice) {
    reportJavaClass(context, javaClass, target);
    return invalid(target);
  }
  const known = [
    ...context.scope.keys(),
    ...context.environment.applications.keys(),
    ...visibleClassNames(context),
  ];
  const span = { start: target.start, end: target.start + first.length };
  const message = `There is no variable, type or application \`${first}\` here.${advice || foreignWordHint(first) || didYouMean(first, known)}`;
  return context.error('unknown-variable', span, message);
}
