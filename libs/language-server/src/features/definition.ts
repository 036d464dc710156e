import type { Location, Position } from 'vscode-languageserver';
import { offsetOf, touching } from '../positions';
import type { Template } from '../workspace/snapshot';
import { messageKeyAt } from './message-keys';
import { declaredInCode, locationsIn } from './references';
import { usesIn } from './uses';

export function findDefinition({ name, source, site }: Template, position: Position): Location[] {
  if (!site) return [];
  const offset = offsetOf(source, position);
  const analysis = site.analyse(name, source.original);
  const meaning = touching(analysis.occurrences, offset)?.meaning;
  if (!meaning)
    return (
      messageKeyAt(site, analysis, offset)?.translations.map(({ location }) => site.locate(location)) ?? []
    );
  if (meaning.kind !== 'variable' && meaning.kind !== 'parameter' && meaning.kind !== 'template')
    return declaredInCode(site, meaning).map((location) => site.locate(location));

  const owner =
    meaning.kind === 'variable' ? name : meaning.kind === 'parameter' ? meaning.template : meaning.name;
  const home = owner === name ? analysis : site.analyse(owner);
  // A template whose header does not parse is still found, by its file.
  return locationsIn(site, home, [
    usesIn(home, meaning).find(({ isDefinition }) => isDefinition) ?? { start: 0, end: 0 },
  ]);
}
