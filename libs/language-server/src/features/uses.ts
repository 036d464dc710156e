import type { Analysis, Meaning, Occurrence } from '@samovar/compiler';
import { getterProperty, simpleName, typeKey } from '@samovar/runtime';
import type { Snapshot } from '../workspace/snapshot';

/** The places in one template where something is named. */
export interface Uses {
  readonly analysis: Analysis;
  readonly occurrences: readonly Occurrence[];
}

export function usesIn(analysis: Analysis, meaning: Meaning): Occurrence[] {
  const key = keyOf(meaning);
  return analysis.occurrences.filter((each) => keyOf(each.meaning) === key);
}

/** Analyses each template that may name what `meaning` stands for in `origin`. */
export function* findUses(site: Snapshot, origin: Analysis, meaning: Meaning): Iterable<Uses> {
  yield { analysis: origin, occurrences: usesIn(origin, meaning) };
  if (meaning.kind === 'variable') return;
  const template =
    meaning.kind === 'parameter' ? meaning.template : meaning.kind === 'template' ? meaning.name : null;
  // The first letter is left out of a member's name, since `getTitle()` and `title` are one thing.
  const word =
    meaning.kind === 'operation'
      ? (getterProperty(meaning.operation.declaration.name) ?? meaning.operation.declaration.name).slice(1)
      : simpleName(template ?? meaning.name);
  for (const [name, { text }] of site.checked.sources.templates) {
    if (name === origin.name || !(name === template || text.includes(word) || text.includes('\\u'))) continue;
    const compiled = site.checked.templates.get(name)!;
    // A template with errors may hold a call that the compiler has not seen.
    if (template !== null && name !== template && compiled.code && !compiled.calls.includes(template))
      continue;
    const analysis = site.analyse(name);
    yield { analysis, occurrences: usesIn(analysis, meaning) };
  }
}

function keyOf(meaning: Meaning): string {
  switch (meaning.kind) {
    case 'variable':
      return `variable ${meaning.id}`;
    case 'parameter':
      return `parameter ${meaning.template} ${meaning.name}`;
    case 'type':
    case 'constant':
      return `${meaning.kind} ${typeKey(meaning.type)} ${simpleName(meaning.name)}`;
    case 'operation': {
      // A subtype may repeat an inherited member, but not its place in the source.
      const { owner, declaration } = meaning.operation;
      const { location, member } = declaration;
      return `operation ${member} ${location ? `${location.file}:${location.line}` : owner}`;
    }
    default:
      return `${meaning.kind} ${meaning.name}`;
  }
}
