import { type Forward, type Hierarchy, forwardProblem } from '@samovar/runtime';
import { type Diagnostic, diagnostic } from '../diagnostics/diagnostic';
import { didYouMean } from '../diagnostics/suggest';
import type { CompiledTemplate } from './compiled-template';

/** Checks the applications' forwards as calls of the templates. The diagnostics are in the applications' files. */
export function checkForwards(
  forwards: readonly Forward[],
  templates: ReadonlyMap<string, CompiledTemplate>,
  types: Hierarchy,
): Diagnostic[] {
  return forwards.flatMap((forward) => {
    const template = templates.get(forward.template);
    // The template's own error has been reported.
    if (template?.memo.unknown === 'everything') return [];
    const problem = forwardProblem(forward, template?.signature, types);
    if (!problem) return [];
    const known = template ? template.signature.parameters.map(({ name }) => name) : templates.keys();
    const advice = problem.unknownName === undefined ? '' : didYouMean(problem.unknownName, known);
    const { file, line, column } = forward.location;
    const message = `This forward would fail: the template \`${forward.template}\` ${problem.text}.${advice}`;
    return diagnostic(file, { line, column, endLine: line, endColumn: column + 1 }, 'bad-forward', message);
  });
}
