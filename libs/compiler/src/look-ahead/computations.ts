import type { Step as PlanStep } from '@samovar/runtime';
import { operandsOf } from '../check/operands';
import type { Expression } from '../check/typed-tree';
import { FunctionWriter, PLAIN_VARIANT } from '../emit/function-writer';
import { type Module, local } from '../emit/module';

/** The runtime's `Computation`, as text. */
export interface Code {
  readonly reads: readonly string[];
  /** The temporaries that `text` assigns for its own use. */
  readonly locals: readonly string[];
  readonly text: string;
}

export type Step = PlanStep<Code>;

export function code(text: string, ...reads: string[]): Code {
  return { reads, locals: [], text };
}

/** Writes the expressions of a plan. They track no line, because their failures are never reported. */
export class ComputationWriter extends FunctionWriter {
  constructor(module: Module) {
    super(module, PLAIN_VARIANT, () => []);
  }

  override moveTo(): undefined {
    return undefined;
  }

  /** @param nodes the expressions that `text` evaluates */
  computation(nodes: readonly Expression[], text: string): Code {
    const [reads, locals] = [new Set<string>(), new Set<string>()];
    const visit = (node: Expression): void => {
      const standIn = this.standIns.get(node);
      if (standIn !== undefined) return void reads.add(standIn);
      if (node.kind === 'read' || node.kind === 'isOmitted') reads.add(local(node.slot));
      if (node.kind === 'let' || node.kind === 'mapping') locals.add(local(node.slot));
      operandsOf(node).forEach(visit);
    };
    nodes.forEach(visit);
    return { reads: [...reads].filter((name) => !locals.has(name)), locals: [...locals], text };
  }
}
