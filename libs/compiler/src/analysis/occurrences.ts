import type { TypeRef } from '@samovar/runtime';
import type { Binding } from '../check/scope';
import type { Span } from '../diagnostics/source-text';
import { type SyntaxNode, walk } from '../parse/children';
import type * as syntax from '../parse/syntax';
import type { Operation } from '../types/environment';
import { INT, type Type } from '../types/type';
import type { Analysis } from './analysis';
import type { Recorder } from './recorder';

export type Meaning =
  /** `id` tells it from the template's other variables of that name. */
  | { readonly kind: 'variable'; readonly name: string; readonly id: string; readonly type: Type }
  /** In its own template, or as the name of an argument in a caller. */
  | { readonly kind: 'parameter'; readonly name: string; readonly template: string; readonly type: Type }
  | { readonly kind: 'template'; readonly name: string }
  | { readonly kind: 'application'; readonly name: string }
  /** A function, a method or a property, with the type that it has at this place. */
  | { readonly kind: 'operation'; readonly name: string; readonly operation: Operation; readonly type?: Type }
  | { readonly kind: 'length'; readonly name: string; readonly type: Type }
  | { readonly kind: 'type' | 'constant'; readonly name: string; readonly type: TypeRef };

/** One place where a name is written. */
export interface Occurrence extends Span {
  readonly meaning: Meaning;
  /** Whether the name is declared or assigned here. */
  readonly isDefinition: boolean;
}

export function findOccurrences(analysis: Analysis, recorded: Recorder): Occurrence[] {
  const { tree, source } = analysis.syntax;
  const found: Occurrence[] = [];
  const add = ({ start, end }: Span, meaning: Meaning, isDefinition = false): void => {
    if (end > start) found.push({ start, end, meaning, isDefinition });
  };

  const parameters = new Set<Span>(tree.header?.parameters.map(({ name }) => name));
  const meaningOf = (binding: Binding, type = binding.type): Meaning =>
    parameters.has(binding.origin)
      ? { kind: 'parameter', name: binding.name, template: analysis.name, type }
      : { kind: 'variable', name: binding.name, id: recorded.identify(binding), type };
  const addAssigned = (place: Span, name: syntax.Name): void => {
    const binding = recorded.assignedAt(place, name.text);
    if (binding) add(name, meaningOf(binding), true);
  };
  const addRead = (span: Span, name: string, path: readonly SyntaxNode[], type?: Type): void => {
    const binding = analysis.variablesAt(path).get(name);
    if (binding) add(span, meaningOf(binding, type));
  };

  const addCall = ({ name, args }: syntax.TemplateCall, path: readonly SyntaxNode[]): void => {
    const callee = analysis.callee(name.text);
    if (!callee) return;
    add(name, { kind: 'template', name: callee.name });
    for (const label of args.items.flatMap((item) => item.name ?? [])) {
      const parameter = callee.signature.parameters.find((each) => each.name === label.text);
      if (recorded.reads.has(label.start)) addRead(label, label.text, path);
      else if (parameter)
        add(label, { kind: 'parameter', name: label.text, template: callee.name, type: parameter.type });
    }
  };

  const addOperation = (node: syntax.FunctionCall | syntax.Member): void => {
    const name = node.name.text;
    const [operation] = analysis.operationsAt(node);
    if (operation) add(node.name, { kind: 'operation', name, operation, type: analysis.typeOf(node) });
    if (node.kind === 'function') return;

    const qualifier = recorded.qualifiers.get(node);
    if (typeof qualifier === 'string') {
      add(node.target, { kind: 'application', name: qualifier });
    } else if (qualifier) {
      const written = source.text.slice(node.target.start, node.target.end);
      add(node.target, { kind: 'type', name: written, type: qualifier });
      if (!operation && analysis.membersAt(node).constants.includes(name))
        add(node.name, { kind: 'constant', name, type: qualifier });
    } else if (!operation && name === 'length' && analysis.membersAt(node).hasLength) {
      add(node.name, { kind: 'length', name, type: INT });
    }
  };

  if (tree.header) add(tree.header.name, { kind: 'template', name: analysis.name }, true);
  for (const { name } of tree.header?.parameters ?? []) addAssigned(name, name);
  for (const [name, type] of recorded.typeNames) add(name, { kind: 'type', name: name.text, type });
  walk(tree, (node, path) => {
    if (node.kind === 'variable') addRead(node, node.name, path, analysis.typeOf(node));
    else if (node.kind === 'call') addCall(node, path);
    else if (node.kind === 'function' || node.kind === 'member') addOperation(node);
    else if (node.kind === 'assign' || node.kind === 'foreach') addAssigned(node, node.name);
    if (node.kind === 'foreach' && node.key) addAssigned(node, node.key.name);
  });
  return found.sort((a, b) => a.start - b.start);
}
