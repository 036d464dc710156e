import { callsTo, choicesOf, unconverted } from '../check/provider-calls';
import type { CheckedTemplate, Expression, Invoke } from '../check/typed-tree';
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

export function messageUses(
  template: CheckedTemplate,
  requires: readonly string[],
  source: SourceText,
): MessageUse[] {
  return callsTo('builtin:MessageFunctions', template, requires).flatMap((call) => usesOf(call, source));
}

function usesOf({ operation, args: [key, map], span }: Invoke, source: SourceText): MessageUse[] {
  // Without arguments, `preferredLocale` chooses among the languages of the messages.
  if (!key) return [{ key: null, given: null, location: source.locate(span) }];
  if (operation.declaration.name !== 'message') return [];
  const given = map ? keysOf(unconverted(map)) : [];
  return choicesOf(key).map((choice) => ({
    key: choice.kind === 'literal' ? choice.text : null,
    given,
    location: source.locate(choice.span),
  }));
}

function keysOf(map: Expression): string[] | null {
  if (map.kind !== 'map') return null;
  const keys = map.keysAndValues.filter((_, i) => i % 2 === 0).map(unconverted);
  return keys.every((key) => key.kind === 'literal') ? keys.map(({ text }) => text) : null;
}
