import type { Compilation, Outcome } from '@samovar/publishing';
import { findingsOfCompile } from '../code/findings';
import type { JobResult } from '../views/jobs';

export function resultOfCompile(compilation: Compilation): JobResult {
  const { release, millis } = compilation;
  return {
    compilation: { release, millis, findings: findingsOfCompile(compilation) },
  };
}

export function resultOfChange({ result, release, canary, millis, edges, compilation }: Outcome): JobResult {
  if (compilation && !compilation.release) return resultOfCompile(compilation);
  const serving = edges.filter(({ answer }) => answer === 'serving').length;
  const failedEdges = edges.filter(({ answer }) => answer === 'refused' || answer === 'silent');
  return { outcome: { result, release, canary, millis, serving, failedEdges } };
}
