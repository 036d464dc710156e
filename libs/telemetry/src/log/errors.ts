import { inspect, types } from 'node:util';

export interface DescribedError {
  readonly type: string;
  readonly message: string;
  readonly stack?: string;
  /** Which limit a template breached. */
  readonly limit?: string;
}

const MAX_CAUSES = 5;

/**
 * Describes a thrown value for a log line. Its other properties are left out: a driver's error may
 * carry a password or a whole request.
 */
export function describeError(thrown: unknown, withCauses: boolean): DescribedError {
  if (!types.isNativeError(thrown))
    return { type: typeof thrown, message: typeof thrown === 'string' ? thrown : inspect(thrown) };

  const { name, message, limit } = thrown as Error & { limit?: unknown };
  const errors = withCauses ? chainOf(thrown) : [thrown];
  return {
    type: name,
    message,
    stack: errors.map(({ stack }) => stack).join('\ncaused by ') || undefined,
    limit: typeof limit === 'string' ? limit : undefined,
  };
}

function chainOf(error: Error): Error[] {
  const chain = [error];
  for (let { cause } = error; types.isNativeError(cause) && chain.length <= MAX_CAUSES; { cause } = cause)
    chain.push(cause);
  return chain;
}
