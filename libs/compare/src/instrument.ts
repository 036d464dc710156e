import { type Release, contentOf, createRelease, hashOf } from '@samovar/release';
import { type AnyNode, type CallExpression, type Statement, parse } from 'acorn';

/** The application whose `mark` the instrumented code calls. No site can configure one of this name. */
export const TRACE_APPLICATION = 'samovar compare';

/**
 * A copy of a release whose templates say where they are before each statement that may print. Ordinary
 * releases hold no such calls, and so pay nothing for them.
 */
export function instrument(release: Release): Release {
  const contents = new Map(release.artifacts);
  const templates = new Map(release.manifest.templates);
  for (const [name, entry] of templates) {
    const bytes = Buffer.from(withMarks(contentOf(release, entry).toString(), name));
    const hash = hashOf(bytes);
    contents.set(hash, bytes);
    templates.set(name, { ...entry, hash });
  }
  return createRelease({ ...release.manifest, templates }, contents);
}

/** In compiled code `r` is the render, and each template and block keeps its template line in `line`. */
function withMarks(code: string, template: string): string {
  const tracer = `r.provider(${JSON.stringify(`application:${TRACE_APPLICATION}`)})`;
  const program = parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true });
  const statements = [...statementsIn(program, false)].filter(mayPrint).sort((a, b) => a.start - b.start);
  const pieces = statements.map((statement, index) => {
    const mark = `${tracer}.mark(r, ${JSON.stringify(template)}, line, ${literalOf(statement) ?? null});`;
    return code.slice(statements[index - 1]?.start ?? 0, statement.start) + mark;
  });
  return pieces.join('') + code.slice(statements.at(-1)?.start ?? 0);
}

/** The statements that stand in a block within the scope of `line`. */
function* statementsIn(node: AnyNode, hasLine: boolean): Generator<Statement> {
  if (node.type === 'BlockStatement') {
    if (hasLine) yield* node.body;
    hasLine ||= node.body.some(declaresLine);
  }
  for (const child of Object.values(node).flat() as (AnyNode | null | undefined)[]) {
    if (typeof child?.type === 'string') yield* statementsIn(child, hasLine);
  }
}

function declaresLine(node: Statement): boolean {
  return node.type === 'VariableDeclaration' && node.declarations.some(({ id }) => isName(id, 'line'));
}

/** What a template returns is printed by its caller, but was written where it is returned. */
function mayPrint(node: Statement): boolean {
  if (node.type !== 'ExpressionStatement') return node.type === 'ReturnStatement';
  return node.expression.type !== 'AssignmentExpression' && !methodCalledOn('budget', node.expression);
}

/** The variable that the statement prints or returns, which may hold a literal. */
function literalOf(node: Statement): string | undefined {
  const call = node.type === 'ExpressionStatement' ? methodCalledOn('out', node.expression) : undefined;
  const value = node.type === 'ReturnStatement' ? node.argument : call?.arguments[0];
  return value?.type === 'Identifier' ? value.name : undefined;
}

function methodCalledOn(owner: string, node: AnyNode): CallExpression | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  return isName(node.callee.object, owner) ? node : undefined;
}

function isName(node: AnyNode, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}
