import { type Analysis, type SyntaxNode, type Token, type syntax, walk } from '@samovar/compiler';
import type { Position, SignatureHelp, SignatureInformation } from 'vscode-languageserver';
import { offsetOf } from '../positions';
import type { Snapshot, Template } from '../workspace/snapshot';
import { parameterIndex } from './arguments';
import {
  type Shape,
  markdown,
  memberDoc,
  operationShape,
  templateDoc,
  templateShape,
  textOf,
} from './describe';

type Call = syntax.FunctionCall | syntax.Member | syntax.TemplateCall;

export function signatureHelp({ name, source, site }: Template, position: Position): SignatureHelp | null {
  if (!site) return null;
  const offset = offsetOf(source, position);
  const analysis = site.analyse(name, source.original);
  const { tree, tokens } = analysis.syntax;
  const before = tokens.filter(({ kind, start }) => kind !== 'end' && start < offset);
  const calls: Call[] = [];
  walk(tree, (node) => {
    if (isInArguments(node, before, offset)) calls.push(node);
  });
  const call = calls.at(-1);
  if (!call) return null;

  // The cursor is past an argument once the separator after it has been typed.
  const lastStart = before.at(-1)!.start;
  const values = call.kind === 'call' ? call.args.items.map(({ value }) => value) : call.args!.values;
  const index = values.filter(({ end }) => end <= lastStart).length;
  const signatures =
    call.kind === 'call' ? ofTemplate(site, analysis, call, index) : ofOperations(analysis, call, index);
  if (signatures.length === 0) return null;
  const fitting = signatures.findIndex(
    ({ parameters, activeParameter }) => activeParameter! < parameters!.length,
  );
  const activeSignature = Math.max(0, fitting);
  return { signatures, activeSignature, activeParameter: signatures[activeSignature]!.activeParameter };
}

/** Arguments that are not closed yet end with their last token, and the cursor may be in the space after it. */
function isInArguments(node: SyntaxNode, before: readonly Token[], offset: number): node is Call {
  if (!('args' in node) || !node.args || node.args.start >= offset) return false;
  const { start, end } = node.args;
  if (offset < end) return true;
  if (before.at(-1)?.end !== end) return false;
  const symbols = before.filter((token) => token.kind === 'symbol' && token.start >= start);
  return symbols.reduce((open, { text }) => open + +(text === '(') - +(text === ')'), 0) > 0;
}

function ofTemplate(
  site: Snapshot,
  analysis: Analysis,
  call: syntax.TemplateCall,
  index: number,
): SignatureInformation[] {
  const callee = analysis.callee(call.name.text);
  if (!callee) return [];
  const { name, signature } = callee;
  const named = signature.parameters.findIndex((each) => each.name === call.args.items[index]?.name?.text);
  return [signatureOf(templateShape(name, signature), named < 0 ? index : named, templateDoc(site, name))];
}

function ofOperations(
  analysis: Analysis,
  call: syntax.FunctionCall | syntax.Member,
  index: number,
): SignatureInformation[] {
  return analysis.operationsAt(call).map((operation) =>
    signatureOf(
      operationShape(call.name.text, operation),
      parameterIndex(operation, index),
      memberDoc(operation.declaration),
      operation.parameters.map(({ doc }) => doc),
    ),
  );
}

function signatureOf(
  shape: Shape,
  activeParameter: number,
  doc: string | undefined,
  parameterDocs: readonly (string | undefined)[] = [],
): SignatureInformation {
  const parameters = shape.parameters.map((label, i) => ({
    label,
    documentation: markdown(parameterDocs[i]),
  }));
  return { label: textOf(shape), documentation: markdown(doc), parameters, activeParameter };
}
