import { blocksOf, operandsOf, partsOf } from '../check/operands';
import type { CheckedTemplate, Expression, Invoke, Statement } from '../check/typed-tree';
import type { Location, SourceText } from '../diagnostics/source-text';

/**
 * A place where a template depends on the site's messages. It is checked apart from the template, so that no
 * change to a translation recompiles anything.
 */
export interface MessageUse {
  /** Null unless it is a literal. */
  readonly key: string | null;
  /** The names of the arguments. Null unless they are all literals. */
  readonly given: readonly string[] | null;
  readonly location: Location;
}

const PROVIDER = 'builtin:MessageFunctions';

/** @param requires the template's requirements, which tell cheaply whether there is anything to find */
export function messageUses(
  template: CheckedTemplate,
  requires: readonly string[],
  source: SourceText,
): MessageUse[] {
  const uses: MessageUse[] = [];
  const visit = (node: Expression): void => {
    if (node.kind === 'invoke' && node.operation.declaration.provider === PROVIDER)
      uses.push(...usesOf(node, source));
    operandsOf(node).forEach(visit);
    for (const { body } of blocksOf(node)) body.forEach(visitStatement);
  };
  const visitStatement = (node: Statement): void => {
    const { values, bodies } = partsOf(node);
    values.forEach(visit);
    bodies.flat().forEach(visitStatement);
  };
  if (requires.some((line) => line.endsWith(PROVIDER))) template.body.forEach(visitStatement);
  return uses;
}

function usesOf({ operation, args: [key, map], span }: Invoke, source: SourceText): MessageUse[] {
  // Without arguments, `preferredLocale` chooses among the languages of the messages.
  if (!key) return [{ key: null, given: null, location: source.locate(span) }];
  if (operation.declaration.name !== 'message') return [];
  const given = map ? keysOf(bare(map)) : [];
  return choicesOf(key).map((choice) => ({
    key: choice.kind === 'literal' ? choice.text : null,
    given,
    location: source.locate(choice.span),
  }));
}

function choicesOf(node: Expression): Expression[] {
  const value = bare(node);
  return value.kind === 'conditional' ? [...choicesOf(value.then), ...choicesOf(value.otherwise)] : [value];
}

function keysOf(map: Expression): string[] | null {
  if (map.kind !== 'map') return null;
  const keys = map.keysAndValues.filter((_, i) => i % 2 === 0).map(bare);
  return keys.every((key) => key.kind === 'literal') ? keys.map(({ text }) => text) : null;
}

function bare(node: Expression): Expression {
  return node.kind === 'retype' || node.kind === 'nonNull' ? bare(node.operand) : node;
}
