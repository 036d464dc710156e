// How requests and replies cross between threads. Each message carries the id of its request.

import { type SourceLocation, SamovarError, messageOf } from '@samovar/common';
import type { CompileApi, ShardResult, TemplateBatch } from './requests';

export type Method = keyof CompileApi;

export type ToThread = { readonly id: number } & (
  | { readonly kind: 'request'; readonly method: Method; readonly argument: unknown }
  | { readonly kind: 'distributed'; readonly results: readonly ShardResult[] }
);

/** A request ends with one `result` or one `failure`. A `distribute` is answered with `distributed`. */
export type FromThread = { readonly id: number } & (
  | { readonly kind: 'progress'; readonly done: number; readonly total: number }
  | { readonly kind: 'distribute'; readonly batch: TemplateBatch }
  | { readonly kind: 'result'; readonly value: unknown }
  | { readonly kind: 'failure'; readonly failure: Failure }
);

/** An error as plain data, since structured clone would lose its class and its fields. */
type Failure =
  | {
      readonly kind: 'expected';
      readonly problem: string;
      readonly place?: SourceLocation;
      readonly remedy?: string;
    }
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
