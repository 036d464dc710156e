import type { Callee } from '../check/context';
import { diagnostic } from '../diagnostics/diagnostic';
import { templateFile, unrefined } from '@samovar/runtime';
import { VOID } from '../types/type';
import { NO_SIGNATURE, type Translated } from './pipeline';

/**
 * Extra rounds, enough for a result type to widen through every kind of number in each member of a group in
 * turn.
 */
const SPARE_ROUNDS = 12;

export function signatureKey({ name, signature, unknown }: Callee): string {
  return JSON.stringify([name, signature, unknown]);
}

/**
 * Translates templates that call each other. What each returns, and whether it is asynchronous,
 * depends on the others, so they are translated in rounds until no signature changes.
 */
export function translateTogether(
  group: readonly string[],
  translate: (name: string, assumed: ReadonlyMap<string, Callee>) => Translated,
): Translated[] {
  const assumed = new Map<string, Callee>(
    group.map((name) => [name, { name, signature: NO_SIGNATURE, unknown: 'everything' }]),
  );
  /**
   * Templates that only return each other's results, as when `a` ends in `call b()` and `b` in `call a()`.
   * They return nothing.
   */
  const resultless = new Set<string>();
  let results: Translated[] = [];
  for (let round = 0; round < group.length + SPARE_ROUNDS; round++) {
    let changed = false;
    results = group.map((name) => {
      const result = withPlainResult(translate(name, assumed));
      const learnt = resultless.has(name) && result.unknown === 'result' ? asVoid(result) : result;
      changed ||= signatureKey(learnt) !== signatureKey(assumed.get(name)!);
      assumed.set(name, learnt);
      return learnt;
    });
    if (changed) continue;
    const undecided = results.filter(({ unknown, code }) => unknown === 'result' && code !== null);
    if (undecided.length === 0) return results;
    for (const result of undecided) {
      resultless.add(result.name);
      assumed.set(result.name, asVoid(result));
    }
  }
  return results.map(unsettled);
}

/** The refinement of a result could grow in every round, and never settle. */
function withPlainResult(result: Translated): Translated {
  return { ...result, signature: { ...result.signature, returns: unrefined(result.signature.returns) } };
}

function asVoid(result: Translated): Translated {
  return { ...result, signature: { ...result.signature, returns: VOID }, unknown: 'nothing' };
}

function unsettled(result: Translated): Translated {
  const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  const message =
    'The type that this recursive template returns cannot be inferred. Assign the result `as` a type, and end with that variable.';
  const diagnostics = [
    ...result.diagnostics,
    diagnostic(templateFile(result.name), start, 'too-complex', message),
  ];
  return { ...result, unknown: 'result', code: null, outline: null, diagnostics };
}
