import type { Analysis, Meaning, Occurrence, Span } from '@samovar/compiler';
import type { DeclarationLocation, Forward } from '@samovar/runtime';
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
  type Position,
} from 'vscode-languageserver';
import { offsetOf, rangeOf, touching } from '../positions';
import type { Snapshot, Template } from '../workspace/snapshot';
import { declarationOf } from './describe';
import { findUses, usesIn } from './uses';

/** The name under the cursor. */
export interface Subject {
  readonly site: Snapshot;
  readonly analysis: Analysis;
  readonly occurrence: Occurrence;
}

export function subjectAt({ name, source, site }: Template, position: Position): Subject | undefined {
  if (!site) return undefined;
  const analysis = site.analyse(name, source.original);
  const occurrence = touching(analysis.occurrences, offsetOf(source, position));
  return occurrence && { site, analysis, occurrence };
}

export function findReferences(template: Template, position: Position, withDeclaration: boolean): Location[] {
  const subject = subjectAt(template, position);
  if (!subject) return [];
  const { site, analysis, occurrence } = subject;
  const { meaning } = occurrence;
  const inTemplates = [...findUses(site, analysis, meaning)].flatMap(({ analysis, occurrences }) => {
    const declaration = withDeclaration ? undefined : occurrences.find(({ isDefinition }) => isDefinition);
    return locationsIn(
      site,
      analysis,
      occurrences.filter((each) => each !== declaration),
    );
  });
  const inCode = [
    ...(withDeclaration ? declaredInCode(site, meaning) : []),
    ...forwardsTo(site, meaning).map(({ location }) => location),
  ];
  return [...inTemplates, ...inCode.map((location) => site.locate(location))];
}

export function highlights(template: Template, position: Position): DocumentHighlight[] {
  const subject = subjectAt(template, position);
  return (subject ? usesIn(subject.analysis, subject.occurrence.meaning) : []).map((each) => ({
    range: rangeOf(template.source, each),
    kind: each.isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

export function locationsIn(site: Snapshot, { name, syntax }: Analysis, spans: readonly Span[]): Location[] {
  const uri = site.uriOf(name);
  return uri === undefined ? [] : spans.map((span) => ({ uri, range: rangeOf(syntax.source, span) }));
}

/** Where TypeScript declares something. Built-ins have no such place. */
export function declaredInCode(site: Snapshot, meaning: Meaning): DeclarationLocation[] {
  const { applications } = site.builder.declarations;
  const declared =
    meaning.kind === 'operation'
      ? meaning.operation.declaration
      : meaning.kind === 'application'
        ? applications.find(({ name }) => name === meaning.name)?.functions[0]
        : meaning.kind === 'type' || meaning.kind === 'constant'
          ? declarationOf(site, meaning.name, meaning.type)
          : undefined;
  return declared?.location ? [declared.location] : [];
}

/** The forwards in the applications that name a template, or that may give one of its parameters. */
export function forwardsTo(site: Snapshot, meaning: Meaning): Forward[] {
  return (site.builder.declarations.forwards ?? []).filter(({ template, args }) =>
    meaning.kind === 'parameter'
      ? template === meaning.template && (args?.some(({ name }) => name === meaning.name) ?? true)
      : meaning.kind === 'template' && template === meaning.name,
  );
}
