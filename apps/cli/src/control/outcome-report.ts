import type { EdgeAnswer, Outcome } from '@samovar/control';
import { count, paint, print, printError, printJson, printNote, printWarning } from '../terminal';
import { countErrors, printChanges, printCompilation } from './compilation-report';
import type { ControlFlags } from './connection';
import { duration, oneLine } from './format';

const MAX_EDGES_NAMED = 10;

/** Prints how a publish, a promotion or a rollback ended, and sets the exit code. */
export function reportOutcome(verb: string, outcome: Outcome, { json }: ControlFlags): void {
  if (outcome.result === 'compile-failed' || outcome.result === 'refused') process.exitCode = 1;
  if (json) printJson(outcome);
  else printOutcome(verb, outcome);
  for (const warning of outcome.warnings) printWarning(`${oneLine(warning)}.`);
}

function printOutcome(verb: string, outcome: Outcome): void {
  if (outcome.compilation) printCompilation(outcome.compilation);
  printChanges(outcome.changes, outcome.result === 'dry-run' ? Infinity : undefined);
  const { release, previous, canary, edges } = outcome;
  const audience = canary === undefined ? '' : ` to ${canary}% of visitors`;

  switch (outcome.result) {
    case 'compile-failed':
      return printError(`the site has ${countErrors(outcome.compilation!)}, so nothing was published.`);
    case 'refused':
      printRefusals(edges);
      return printError(
        `release ${release} was refused, so no edge has switched${previous ? ` from ${previous}` : ''}.`,
      );
    case 'unchanged':
      return print(`Nothing to do: ${release} is already published${audience}.`);
    case 'dry-run':
      return print(
        `Dry run: this would publish ${release}${audience}, with ${count(outcome.changes.length, 'change')}.`,
      );
    case 'done':
      print(
        `${isUnserved(edges) ? paint('yellow', 'Recorded') : paint('green', verb)} ${paint('bold', release!)}${audience}: ${describeRollout(outcome)}.`,
      );
      printRefusals(edges);
      warnOfLateEdges(edges);
      if (canary !== undefined)
        print(`Watch it with "samovar status", and end it with "promote" or "rollback --from ${release}".`);
  }
}

function isUnserved(edges: readonly EdgeAnswer[]): boolean {
  return edges.length > 0 && edges.every(({ answer }) => answer !== 'serving');
}

function describeRollout({ edges, millis }: Outcome): string {
  if (edges.length === 0) return 'no edge is running; each will serve it when it starts';
  if (isUnserved(edges)) {
    const isUntried = edges.every(({ answer }) => answer === 'silent');
    return `no edge serves it${isUntried ? ', and none has confirmed that it can run it' : ' yet'}`;
  }
  const serving = edges.filter(({ answer }) => answer === 'serving').length;
  const share = serving === edges.length ? '' : `${serving} of `;
  return `live on ${share}${count(edges.length, 'edge')} in ${duration(millis)}`;
}

/** Groups the refusals by reason, because edges usually all refuse for the same one. */
function printRefusals(edges: readonly EdgeAnswer[]): void {
  const refusals = edges.filter(({ answer }) => answer === 'refused');
  for (const reason of new Set(refusals.map((refusal) => refusal.reason))) {
    const names = namesOf(refusals.filter((refusal) => refusal.reason === reason));
    printNote(
      `${paint('red', 'refused', process.stderr)} by ${names}: ${oneLine(reason ?? 'no reason was given')}`,
    );
  }
}

function warnOfLateEdges(edges: readonly EdgeAnswer[]): void {
  const late = edges.filter(({ answer }) => answer === 'silent' || answer === 'ready');
  if (late.length > 0) printWarning(`silent until the deadline, and left to catch up: ${namesOf(late)}`);
}

function namesOf(edges: readonly EdgeAnswer[]): string {
  const names = edges
    .slice(0, MAX_EDGES_NAMED)
    .map(({ edge }) => oneLine(edge))
    .join(', ');
  return edges.length > MAX_EDGES_NAMED ? `${names} and ${edges.length - MAX_EDGES_NAMED} more` : names;
}
