import { type Meaning, readSyntax } from '@samovar/compiler';
import type { Hover, Position } from 'vscode-languageserver';
import { offsetOf, rangeOf, touching } from '../positions';
import type { Snapshot, Template } from '../workspace/snapshot';
import {
  codeBlock,
  declarationOf,
  describeType,
  markdown,
  memberDoc,
  operationShape,
  templateDoc,
  templateShape,
  textOf,
} from './describe';
import { describeEscaping } from './escaping';
import { hoverHtml } from './html';
import { messageKeyAt } from './message-keys';

export function hover({ name, source, site }: Template, position: Position): Hover | null {
  const offset = offsetOf(source, position);
  const analysis = site?.analyse(name, source.original);
  const occurrence = analysis && touching(analysis.occurrences, offset);
  if (site && occurrence) {
    const [declaration, doc] = describe(site, occurrence.meaning, source.text.slice(occurrence.end));
    const contents = markdown(
      codeBlock(declaration),
      doc,
      describeEscaping(site, analysis, occurrence.start),
    )!;
    return { contents, range: rangeOf(source, occurrence) };
  }
  const key = site && messageKeyAt(site, analysis!, offset);
  const contents = markdown(
    ...(key?.translations.map(({ tag, text }) => `**${tag}**\n\n    ${text.replace(/\s+/g, ' ')}`) ?? []),
  );
  if (key && contents) return { contents, range: rangeOf(source, key) };
  return hoverHtml(analysis?.syntax ?? readSyntax(name, source.original), position);
}

/** @param rest the text after the name, which shows whether a getter is called or read as a property */
function describe(site: Snapshot, meaning: Meaning, rest: string): [declaration: string, doc?: string] {
  const { name } = meaning;
  switch (meaning.kind) {
    case 'variable':
    case 'length':
      return [`${describeType(meaning.type)} ${name}`];
    case 'parameter':
      return [`${describeType(meaning.type)} ${name}`, `A parameter of \`${meaning.template}\`.`];
    case 'constant':
      return [`${describeType(meaning.type)}.${name}`];
    case 'template': {
      const signature = site.checked.templates.get(name)?.signature;
      return [
        signature ? textOf(templateShape(name, signature)) : `template ${name}`,
        templateDoc(site, name),
      ];
    }
    case 'application':
      return [name, site.builder.declarations.applications.find((each) => each.name === name)?.doc];
    case 'type': {
      const declared = declarationOf(site, name, meaning.type);
      const meant = describeType(meaning.type);
      const full = declared?.name ?? name;
      return [`.${full}`.endsWith(`.${meant}`) ? full : `${full} = ${meant}`, declared?.doc];
    }
    case 'operation': {
      const { operation } = meaning;
      const type = meaning.type && meaning.type.kind !== 'unknown' ? meaning.type : operation.returns;
      const text = /^\s*\(/.test(rest)
        ? textOf(operationShape(name, operation, type))
        : `${describeType(type)} ${name}`;
      return [text, memberDoc(operation.declaration)];
    }
  }
}
