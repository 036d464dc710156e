import type { Reporter } from '../diagnostics/diagnostic';
import { isClass } from '../types/type';
import { blocksOf, operandsOf, partsOf } from './operands';
import type { Expression, Statement } from './typed-tree';

/** The built-ins whose result follows the order of a map's keys. */
const LISTINGS = new Set(['entrySet', 'getKeys', 'getKeysAsStrings', 'keySet', 'values']);

const HASH_ORDER =
  'This map keeps its keys in the order of insertion, where Java had the order of their hashes. ' +
  'Make it with `createLinkedHashMap()` or `createSortedMap()` to say which order you want.';

const EXCEPTION_TEXT =
  "A caught error prints as its message alone, where Java put its class's name first, and the wording of " +
  'built-in errors differs. Write `.message`, and tell errors apart with `isa`.';

/** Warns where a template that compiles here and on TeaServlet is known to print something else here. */
export function warnOfJavaDifferences(body: readonly Statement[], reporter: Reporter): void {
  /** The variables that were last assigned a `createHashMap()`. */
  const hashMaps = new Set<string>();

  function isHashMap(node: Expression): boolean {
    if (node.kind === 'read') return hashMaps.has(node.slot.name);
    return 'operand' in node ? isHashMap(node.operand) : builtInName(node) === 'createHashMap';
  }

  function listed(node: Expression): void {
    if (isHashMap(node)) reporter.report('differs-from-java', node.span, HASH_ORDER);
  }

  function printed(node: Expression): void {
    if (isClass(node.type, 'java.lang.Throwable'))
      reporter.report('differs-from-java', node.span, EXCEPTION_TEXT);
  }

  function visit(node: Expression): void {
    const operands = operandsOf(node);
    const name = builtInName(node) ?? '';
    if (LISTINGS.has(name)) operands.forEach(listed);
    if (name === 'toString' || node.kind === 'text' || node.kind === 'concat') operands.forEach(printed);
    operands.forEach(visit);
    for (const block of blocksOf(node)) block.body.forEach(visitStatement);
  }

  function visitStatement(node: Statement): void {
    const { values, bodies } = partsOf(node);
    values.forEach(visit);
    if (node.kind === 'print') printed(node.value);
    if (node.kind === 'print' || node.kind === 'each') values.forEach(listed);
    if (node.kind === 'store') {
      if (isHashMap(node.value)) hashMaps.add(node.slot.name);
      else hashMaps.delete(node.slot.name);
    }
    for (const statements of bodies) statements.forEach(visitStatement);
  }

  body.forEach(visitStatement);
}

function builtInName(node: Expression): string | undefined {
  return node.kind === 'invoke' && node.operation.declaration.native
    ? node.operation.declaration.name
    : undefined;
}
