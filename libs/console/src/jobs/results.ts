import { messageOf } from '@samovar/common';
import { type Compilation, GuardError, OperationError, type Outcome } from '@samovar/publishing';
import { findingsOfCompile } from '../code/findings';
import type { FormRequest } from '../request';
import type { JobResult } from '../views/jobs';

export function resultOfCompile(compilation: Compilation): JobResult {
  const { release, millis } = compilation;
  return {
    compilation: { release, millis, findings: findingsOfCompile(compilation) },
  };
}

export function resultOfChange({
  result,
  release,
  canary,
  millis,
  edges,
  warnings,
  compilation,
}: Outcome): JobResult {
  if (compilation && !compilation.release) return resultOfCompile(compilation);
  const serving = edges.filter(({ answer }) => answer === 'serving').length;
  const failedEdges = edges.filter(({ answer }) => answer === 'refused' || answer === 'silent');
  return { outcome: { result, release, canary, millis, serving, warnings, failedEdges } };
}

export function resultOfFailure(error: unknown, request: FormRequest): JobResult {
  if (error instanceof OperationError && error.reason === 'pending') return { pending: error.message };
  if (!(error instanceof GuardError)) return { problem: messageOf(error) };
  const fields = [...request.form]
    .filter(([name]) => name !== '_csrf')
    .map(([name, value]) => ({ name, value }));
  return { problem: error.explanation, override: { action: request.path, fields } };
}
