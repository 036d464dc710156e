// Rewrites a template's compiled code so that it can pause. It works on the JavaScript, because stored releases
// hold nothing else, and because only the few pages that turn out to be slow should pay for it.
//
//   (r) => { for (…) { callee.load().call(r); } }
//
// becomes, in outline,
//
//   sliceable(function* (r) { for (…) { if (budget.isDue) yield budget; yield* callee.sliced().call.steps(r); } })
//
// A rewritten function can still be called in the usual way, so code that is not recognised here stays correct.
// It only runs without pausing.

import { compileFunction } from 'node:vm';
import type { AnyNode, ArrowFunctionExpression, BlockStatement, CallExpression } from 'acorn';
import { GENERATED_FILE_PREFIX } from './fault';
import * as operations from './operations';
import type { LinkedTemplate, Program } from './program';
import * as steps from './steps';
import { Visit } from './visit';

/** Rewriting more code than this would itself hold up the other pages. */
const LONGEST_CODE = 500_000;

/** A function with no loop and no call is worth rewriting only if this many of its statements call a function. */
const FEWEST_PAUSES = 4;

/**
 * What the rewritten code may take beyond the original, in milliseconds each time. It is not counted against the
 * page, since a page that is within `limits.cpuTime` must stay so: a tight recursion runs eight times as long here.
 */
const OVERHEAD = { call: 0.0001, newBlock: 0.002, blockCall: 0.01 };

/** How `emit` begins a `foreach` over a collection. The loop is the rest of that block. */
const VISIT = 'const items = rt.toSequence(';

/** Links a variant of the template that can pause, or gives null if it has no place to. */
export function linkSliced(name: string, code: string, program: Program): LinkedTemplate | null {
  const rewritten = code.length > LONGEST_CODE ? code : new Rewriter(code).module();
  if (rewritten === code) return null;
  const link = compileFunction(rewritten, ['rt', 'program', '$'], { filename: GENERATED_FILE_PREFIX + name });
  return link(operations, program, { ...steps, Visit }) as LinkedTemplate;
}

class Rewriter {
  /** The constants that stand for providers of built-in functions. */
  private readonly builtIns = new Set<string>();
  /** How often the function being rewritten could pause. It is null outside any function. */
  private pauses: number | null = null;

  constructor(private readonly code: string) {}

  module(): string {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most processes never need the parser.
    const { parse } = require('acorn') as typeof import('acorn');
    return this.inside(parse(this.code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true }));
  }

  private rewrite(node: AnyNode): string {
    if (node.type === 'ArrowFunctionExpression') return this.arrow(node);
    if (node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration') return this.source(node);
    if (this.pauses === null) {
      if (
        node.type === 'VariableDeclarator' &&
        /^\w+\s*=\s*program\.provider\("builtin:/.test(this.source(node))
      )
        this.builtIns.add(`r.use(${this.source(node.id)})`);
      return this.inside(node);
    }
    switch (node.type) {
      case 'AwaitExpression':
        return `(yield ${this.rewrite(node.argument)})`;
      case 'BlockStatement':
        return this.block(node);
      case 'CallExpression':
        return this.call(node);
      case 'ExpressionStatement':
        // A row of slow calls needs no loop to outlast a slice.
        if (!this.source(node).includes('r.use(')) return this.inside(node);
        this.pauses++;
        return afterPause(this.inside(node));
      case 'ForStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
        this.pauses = Infinity;
        return this.inside(node, node.body.start) + afterPause(this.rewrite(node.body));
      default:
        return this.inside(node);
    }
  }

  private arrow(node: ArrowFunctionExpression): string {
    const outer = this.pauses;
    this.pauses = 0;
    const body = this.rewrite(node.body);
    const { pauses } = this;
    this.pauses = outer;
    if (pauses < FEWEST_PAUSES) return this.source(node);
    const parameters = node.params.map((parameter) => this.source(parameter)).join(', ');
    const statement = node.expression ? `return (${body});` : body;
    const sliceable = `$.sliceable(${node.async}, function* (${parameters}) {let $result;${statement}})`;
    return outer === null ? sliceable : excused('newBlock', sliceable);
  }

  private block(node: BlockStatement): string {
    const at = node.body.findIndex(({ start }) => this.code.startsWith(VISIT, start));
    if (at < 0) return this.inside(node);
    const statements = node.body.map((statement) => this.rewrite(statement));
    const loop = statements.splice(at + 1).join('\n');
    statements[at] = statements[at]!.replace('const', 'let');
    const visit = excused('call', 'new $.Visit(budget, items, (copy) => (items = copy))');
    return `{${statements.join('\n')} const $visit = ${visit}; try {${loop}} finally {$visit.end();}}`;
  }

  private call(node: CallExpression): string {
    const callee = this.source(node.callee);
    const args = (): string[] => node.arguments.map((arg) => this.argument(arg));

    // This tick precedes a call of an application, which may take any time, so the clock is read at each.
    if (callee === 'budget.tick' && node.arguments.length > 0)
      return excused('call', 'budget.tick(Infinity)');
    if (callee === 'r.callWithBlock') {
      // An application's function expects its block to have ended when `substitute` returns.
      if (!this.builtIns.has(this.source(node.arguments[0]!))) return this.keepingLast(node);
      const given = args();
      if (given.at(-1) === this.source(node.arguments.at(-1)!)) return `${callee}(${given.join()})`;
      this.pauses = Infinity;
      return excused('blockCall', `yield* $.callBuiltInWithBlock(r, ${given.join()})`);
    }
    const isTemplate = /^\w+\.load\(\)\.\w+$/.test(callee);
    if (!isTemplate && node.callee.type !== 'Identifier') return this.inside(node);

    this.pauses = Infinity;
    const target = callee.replace('.load()', '.sliced()');
    const start = `$result = (${target}.steps ?? ${target})(${args().join()})`;
    return `(budget.isDue && (yield budget), ${start}, ${target}.steps ? ${excused('call', 'yield* $result')} : $result)`;
  }

  /** The parser leaves the brackets around a sequence out of its node. */
  private argument(node: AnyNode): string {
    return node.type === 'SequenceExpression' ? `(${this.rewrite(node)})` : this.rewrite(node);
  }

  private keepingLast(node: CallExpression): string {
    const { start } = node.arguments.at(-1)!;
    return this.inside(node, start) + this.code.slice(start, node.end);
  }

  /** The node's text up to `end`, with the nodes in it rewritten. */
  private inside(node: AnyNode, end = node.end): string {
    let text = '';
    let position = node.start;
    for (const child of childrenOf(node)) {
      // A shorthand property has its name as two nodes.
      if (child.start < position || child.end > end) continue;
      text += this.code.slice(position, child.start) + this.rewrite(child);
      position = child.end;
    }
    return text + this.code.slice(position, end);
  }

  private source({ start, end }: AnyNode): string {
    return this.code.slice(start, end);
  }
}

function afterPause(statement: string): string {
  return `{if (budget.isDue) yield budget;${statement}}`;
}

function excused(overhead: keyof typeof OVERHEAD, expression: string): string {
  return `(budget.overheadMillis += ${OVERHEAD[overhead]}, ${expression})`;
}

function childrenOf(node: AnyNode): AnyNode[] {
  const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string';
  return (Object.values(node) as unknown[])
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start);
}
