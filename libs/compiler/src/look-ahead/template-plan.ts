import type { Operand, StepPath } from '@samovar/runtime';
import type { CheckedTemplate } from '../check/typed-tree';
import { type Module, local, quote } from '../emit/module';
import type { Code, Step } from './computations';
import { Planner, type Site } from './planner';
import { Pruner } from './prune';

/** A template's plan, and what the template's own code needs to know to keep in step with it. */
export interface TemplatePlan {
  /** A function that gives the runtime's `Plan`. */
  readonly code: string;
  readonly paths: ReadonlyMap<Site, StepPath>;
  /** The template's variables that the plan reads. */
  readonly variables: ReadonlySet<string>;
  /** Whether the template may wait for a query, in itself or in one that it calls. */
  readonly reachesQuery: boolean;
}

export function planTemplate(template: CheckedTemplate, module: Module): TemplatePlan {
  const planner = new Planner(module);
  planner.body(template);
  const { bodies, sites, result } = planner;
  const pruner = new Pruner(bodies, result);
  const ifNeeded = (name: string | null): string =>
    name !== null && pruner.needed.has(name) ? quote(name) : 'null';
  const paths = new Map<Site, StepPath>();

  const listCode = (steps: readonly Step[], path: StepPath): string => {
    const kept = steps.filter((step) => pruner.keeps(step));
    return `[${kept.map((step, i) => `{kind:'${step.kind}'${fieldsCode(step, [...path, i])}}`).join(',\n')}]`;
  };
  const fieldsCode = (step: Step, path: StepPath): string => {
    const site = sites.get(step);
    if (site) paths.set(site, path);
    switch (step.kind) {
      case 'set':
        return `,to:${quote(step.to)},value:${operandCode(step.value)}`;
      case 'query': {
        const { to, provider, member, async, args } = step;
        return `,${JSON.stringify({ to, provider, member, async }).slice(1, -1)},args:${operandCode(args)}`;
      }
      case 'call':
        return `,to:${ifNeeded(step.to)},template:${quote(step.template)},args:[${step.args.map(operandCode).join()}]`;
      case 'run':
        return `,block:${operandCode(step.block)}`;
      case 'if':
        return `,test:${operandCode(step.test)},then:${listCode(step.then, [...path, 0])},otherwise:${listCode(step.otherwise, [...path, 1])}`;
      case 'loop':
        return `,body:${listCode(step.body, path)}`;
      case 'format':
        return `,changes:${JSON.stringify(step.changes)}`;
      default:
        return '';
    }
  };

  const parameters = [
    ...template.parameters.map(({ slot }) => local(slot)),
    ...(template.takesBlock ? ['block'] : []),
  ];
  const fields = [
    `parameters:[${parameters.map(ifNeeded).join()}]`,
    `result:${operandCode(result)}`,
    `bodies:[${bodies.map((body) => listCode(body, [])).join(',\n')}]`,
  ];
  return {
    code: `() => ({${fields.join(',\n')}})`,
    paths,
    variables: new Set([...pruner.needed].filter((name) => name !== 'block' && !planner.isTemporary(name))),
    reachesQuery: [...sites].some(([step, site]) =>
      step.kind === 'query' ? step.async : site.kind === 'call' && site.signature.queries,
    ),
  };
}

function operandCode(operand: Operand<Code>): string {
  if (typeof operand !== 'object' || operand === null) return JSON.stringify(operand);
  const { reads, locals, text } = operand;
  return `{reads:${JSON.stringify(reads)},evaluate:(${['r', 'budget', ...reads, ...locals].join()})=>${text}}`;
}
