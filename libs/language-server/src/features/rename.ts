import { SamovarError } from '@samovar/common';
import { type Analysis, type Span, isName } from '@samovar/compiler';
import { simpleName } from '@samovar/runtime';
import {
  type Position,
  type Range,
  RenameFile,
  TextDocumentEdit,
  type WorkspaceEdit,
  type WorkspaceEditClientCapabilities,
} from 'vscode-languageserver';
import { rangeOf } from '../positions';
import { TEMPLATE_EXTENSION } from '../workspace/files';
import type { Template } from '../workspace/snapshot';
import { type Subject, subjectAt } from './references';
import {
  requireFreeTemplateName,
  requireFreeVariableName,
  requireNoForwards,
  requireReadable,
  whatRemains,
} from './rename-checks';
import { findUses } from './uses';

export interface Renaming {
  readonly edit: WorkspaceEdit;
  /** What the user must change by hand. */
  readonly warning?: string;
}

/** @throws SamovarError if there is nothing here that can be renamed */
export function prepareRename(template: Template, position: Position): { range: Range; placeholder: string } {
  const { analysis, occurrence } = renamableAt(template, position);
  return {
    range: rangeOf(template.source, lastName(analysis, occurrence)),
    placeholder: simpleName(occurrence.meaning.name),
  };
}

/** @throws SamovarError if the site would mean something else afterwards */
export function rename(
  template: Template,
  position: Position,
  newName: string,
  client: WorkspaceEditClientCapabilities,
): Renaming {
  const { site, analysis, occurrence } = renamableAt(template, position);
  const { meaning } = occurrence;
  if (newName === simpleName(meaning.name)) return { edit: { changes: {} } };
  if (!isName(newName))
    throw new SamovarError(
      `\`${newName}\` cannot be a name: a name is letters, digits and \`_\`, begins with a letter, and is no keyword.`,
    );
  requireNoForwards(site, meaning);

  const edits = [...findUses(site, analysis, meaning)].flatMap((uses) => {
    const { name, syntax } = uses.analysis;
    requireReadable(site, uses);
    if (uses.occurrences.length === 0) return [];
    if (meaning.kind !== 'template' && uses.occurrences.some(({ isDefinition }) => isDefinition))
      requireFreeVariableName(uses.analysis, newName);
    return TextDocumentEdit.create(
      { uri: site.uriOf(name)!, version: site.open.get(name)?.version ?? null },
      uses.occurrences.map((each) => ({
        range: rangeOf(syntax.source, lastName(uses.analysis, each)),
        newText: newName,
      })),
    );
  });
  const warning = whatRemains(site, meaning);
  if (meaning.kind !== 'template') {
    const changes = Object.fromEntries(edits.map(({ textDocument, edits }) => [textDocument.uri, edits]));
    return {
      edit: client.documentChanges ? { documentChanges: edits } : ({ changes } as WorkspaceEdit),
      warning,
    };
  }

  if (!client.resourceOperations?.includes('rename'))
    throw new SamovarError(
      'A template is named after its file, and this editor does not let a server rename files.',
    );
  const uri = site.uriOf(meaning.name)!;
  const newUri = uri.slice(0, uri.lastIndexOf('/') + 1) + encodeURIComponent(newName) + TEMPLATE_EXTENSION;
  requireFreeTemplateName(site, meaning.name, newName, newUri);
  return { edit: { documentChanges: [...edits, RenameFile.create(uri, newUri)] }, warning };
}

function renamableAt(template: Template, position: Position): Subject {
  const subject = subjectAt(template, position);
  if (subject && ['variable', 'parameter', 'template'].includes(subject.occurrence.meaning.kind))
    return subject;
  throw new SamovarError('Only a variable, a parameter or a template can be renamed here.');
}

/** `card` in `parts.card`. */
function lastName({ syntax }: Analysis, span: Span): Span {
  return syntax.tokens.find(({ kind, end }) => kind === 'name' && end === span.end) ?? span;
}
