import { type Place, SamovarError, messageOf } from '@samovar/common';
import type { CompileSession } from './compile-session';

export type Method = keyof CompileSession;

/** What is posted to the compile thread. It answers calls in the order they came. */
export interface Call {
  readonly method: Method;
  readonly args: readonly unknown[];
}

export type Reply =
  | { readonly kind: 'progress'; readonly done: number; readonly total: number }
  | { readonly kind: 'result'; readonly value: unknown }
  | Failure;

/** An error as plain data, since structured clone would lose its class and its fields. */
type Failure =
  | { readonly kind: 'expected'; readonly problem: string; readonly place?: Place; readonly remedy?: string }
  | { readonly kind: 'unexpected'; readonly message: string; readonly stack?: string };

export function failureOf(error: unknown): Failure {
  if (!(error instanceof SamovarError)) {
    return { kind: 'unexpected', message: messageOf(error), stack: (error as Error | undefined)?.stack };
  }
  const { problem, place, remedy } = error;
  return { kind: 'expected', problem, place, remedy };
}

export function errorOf(failure: Failure): Error {
  return failure.kind === 'expected'
    ? new SamovarError(failure.problem, failure)
    : Object.assign(new Error(failure.message), { stack: failure.stack });
}
