import type { Compilation, Outcome } from '@samovar/publishing';
import { findingsOfCompile } from '../code/findings';
import type { Ending } from '../views/jobs';

export function endingOfCompile(compilation: Compilation): Ending {
  const { release, millis } = compilation;
  return {
    compilation: { release, millis, findings: findingsOfCompile(compilation) },
  };
}

export function endingOfChange({ result, release, canary, millis, edges, compilation }: Outcome): Ending {
  if (compilation && !compilation.release) return endingOfCompile(compilation);
  const serving = edges.filter(({ answer }) => answer === 'serving').length;
  const troubled = edges.filter(({ answer }) => answer === 'refused' || answer === 'silent');
  return { outcome: { result, release, canary, millis, serving, troubled } };
}
