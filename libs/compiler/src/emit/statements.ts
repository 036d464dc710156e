import { asObject, defaultValue } from '../check/conversions';
import type { Each, Expression, If, Range, Statement } from '../check/typed-tree';
import { numericName } from '../types/type';
import { dataCode, markupCode } from './expressions';
import { local, quote } from './module';
import type { FunctionWriter } from './function-writer';

export function statementsCode(writer: FunctionWriter, statements: readonly Statement[]): string[] {
  const lines: string[] = [];
  for (const statement of statements) {
    const move = writer.moveTo(statement.span);
    if (move !== undefined) lines.push(`${move};`);
    for (const line of guarded(writer, statement, statementCode(writer, statement))) lines.push(line);
  }
  return lines;
}

function statementCode(writer: FunctionWriter, node: Statement): string[] {
  switch (node.kind) {
    case 'print': {
      // Under the guardian a failed statement prints nothing, so it cannot print as it goes.
      const inPieces = node.piecewise && node.value.kind === 'concat' && !writer.module.options.guardian;
      return inPieces
        ? node.value.parts.flatMap((part) => printCode(writer, part))
        : printCode(writer, node.value);
    }
    case 'return':
      return [`return ${markupCode(writer, node.value)};`];
    case 'store':
      return [`${local(node.slot)} = ${markupCode(writer, node.value)};`];
    case 'break':
    case 'continue':
      return [`${node.kind};`];
    case 'substitute': {
      const name = node.slot ? local(node.slot) : 'block';
      const run = writer.variant.givenAsyncBlock
        ? asStatements([writer.track(node), writer.await(`${name}()`)])
        : [`${name}();`];
      return node.slot ? [`if (${name} != null) {`, ...run, '}'] : run;
    }
    case 'if':
      return ifCode(
        writer,
        node.test,
        () => statementsCode(writer, node.then),
        () => statementsCode(writer, node.otherwise),
      );
    case 'range':
      return rangeCode(writer, node);
    case 'each':
      return eachCode(writer, node);
  }
}

function printCode(writer: FunctionWriter, node: Expression): string[] {
  if (node.type.kind === 'void') return [`${dataCode(writer, node)};`];
  if (node.kind === 'literal')
    return node.text === '' ? [] : [`out.literal(${writer.module.literal(node.text)});`];
  if (node.kind === 'conditional' && node.then.kind === 'literal' && node.otherwise.kind === 'literal') {
    return ifCode(
      writer,
      node.test,
      () => printCode(writer, node.then),
      () => printCode(writer, node.otherwise),
    );
  }
  const name = numericName(node.type);
  if (name === 'int' || name === 'double') return [`out.${name}(${dataCode(writer, node)});`];
  return [`out.print(${markupCode(writer, asObject(node))});`];
}

function ifCode(
  writer: FunctionWriter,
  test: Expression,
  then: () => string[],
  otherwise: () => string[],
): string[] {
  const head = `if (${dataCode(writer, test)}) {`;
  const [first, second] = [writer.branch(then), writer.branch(otherwise)];
  return [head, ...first, ...(second.length > 0 ? ['} else {', ...second] : []), '}'];
}

function rangeCode(writer: FunctionWriter, node: Range): string[] {
  const at = local(node.slot);
  const bounds = `const low = ${dataCode(writer, node.from)}, high = ${dataCode(writer, node.to)};`;
  const steps = node.reverse ? `${at} = high; ${at} >= low; ${at}--` : `${at} = low; ${at} <= high; ${at}++`;
  const index = node.companion ? [`${local(node.companion.slot)} = Number(${at} - low) | 0;`] : [];
  const progress = asStatements(writer.variant.tracker?.progress(node.slot, { low: 'low', high: 'high' }));
  return ['{', bounds, ...progress, `for (${steps}) {`, ...passCode(writer, node, ...index), '}', '}'];
}

function eachCode(writer: FunctionWriter, node: Each): string[] {
  const { companion, slot } = node;
  const { tracker } = writer.variant;
  const source = dataCode(writer, node.source);
  const hasValues = companion?.holds === 'value';
  return [
    '{',
    ...(hasValues ? [`const map = ${source}, values = rt.toSequence(map?.values(), budget);`] : []),
    `const items = rt.toSequence(${hasValues ? 'map' : source}, budget), count = items.length;`,
    ...asStatements(tracker?.progress(slot, { items: 'items', values: 'values' })),
    // Like Java's iterators, the loop notices a list that grew during what would have been the last pass.
    `for (${node.reverse ? 'let i = count - 1; i >= 0; i--' : 'let i = 0; i !== items.length; i++'}) {`,
    ...passCode(
      writer,
      node,
      'if (items.length !== count) rt.changedInLoop();',
      ...asStatements(tracker?.progress(slot, { index: 'i' })),
      `${local(slot)} = items[i];`,
      ...(companion ? [`${local(companion.slot)} = ${hasValues ? 'values[i]' : 'i'};`] : []),
    ),
    '}',
    '}',
  ];
}

function asStatements(expressions: readonly (string | undefined)[] = []): string[] {
  return expressions.flatMap((code) => (code === undefined ? [] : [`${code};`]));
}

function passCode(writer: FunctionWriter, { body, span }: Range | Each, ...first: string[]): string[] {
  writer.forgetLine();
  const lines = [`${writer.moveTo(span)};`, 'budget.tick();', ...first, ...statementsCode(writer, body)];
  writer.forgetLine();
  return lines;
}

/** The exception guardian: a statement that fails is skipped, and what it would have assigned is null. */
function guarded(writer: FunctionWriter, node: Statement, lines: string[]): string[] {
  const { guardian, name } = writer.module.options;
  if (!guardian || node.kind === 'return' || node.kind === 'break' || node.kind === 'continue') return lines;
  writer.forgetLine();

  return [
    'try {',
    ...lines,
    '} catch (thrown) {',
    `r.guard(thrown, ${quote(name)}, line);`,
    ...assignedBy(node).map(
      ({ slot, type }) => `${local(slot)} = ${dataCode(writer, defaultValue(type, node.span))};`,
    ),
    '}',
  ];
}

function assignedBy(node: Statement): If['assigns'] {
  if (node.kind === 'store') return [{ slot: node.slot, type: node.value.type }];
  return node.kind === 'if' ? node.assigns : [];
}
