import { codeOf, messageOf } from '@samovar/common';

const START = 'Start Redis, or correct --redis.';
const PASSWORD = 'Give it in the URL, as redis://:PASSWORD@HOST, or in SAMOVAR_REDIS_PASSWORD.';
const AUTHORITY = 'Name the authority that signed its certificate in cluster.redis.tls.ca.';

/** Why a connection failed, in words for an operator. */
export interface RedisFailure {
  readonly problem: string;
  readonly remedy: string;
  /** Retrying will not help, as with a wrong password. */
  readonly isPermanent: boolean;
}

export const CLOSED: RedisFailure = {
  problem: 'the connection was closed',
  remedy: 'Check that Redis is running, and that both ends use TLS (rediss://) or neither.',
  isPermanent: false,
};

export const NO_ANSWER: RedisFailure = { problem: 'it does not answer', remedy: START, isPermanent: false };

export function redisFailureOf(error: unknown): RedisFailure {
  const [message, code = ''] = [messageOf(error), codeOf(error)];
  if (message.startsWith('All sentinels are unreachable')) return sentinelFailureOf(message);
  if (code === 'ECONNREFUSED') return transient('nothing is listening there');
  if (code === 'ECONNRESET' || code === 'EPIPE') return CLOSED;
  if (code === 'ETIMEDOUT') return NO_ANSWER;
  if (message.startsWith('NOAUTH')) return permanent('it needs a password', PASSWORD);
  if (message.startsWith('WRONGPASS')) return permanent('the password is wrong', PASSWORD);
  if (/SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) return permanent(message, AUTHORITY);
  return transient(message || code);
}

/**
 * ioredis reports "All sentinels are unreachable" even when they answered with an error. The real cause is at
 * the end of its message.
 */
function sentinelFailureOf(message: string): RedisFailure {
  if (/NOAUTH|WRONGPASS/.test(message))
    return permanent("the Sentinels' password is missing or wrong", 'Give it in SAMOVAR_SENTINEL_PASSWORD.');
  if (message.includes('No such master')) return transient('the Sentinels know no master of that name');
  const lastError = /Last error: (.+)/.exec(message)?.[1];
  return transient(lastError ? `no Sentinel answers (${lastError})` : 'no Sentinel answers');
}

function transient(problem: string): RedisFailure {
  return { problem, remedy: START, isPermanent: false };
}

function permanent(problem: string, remedy: string): RedisFailure {
  return { problem, remedy, isPermanent: true };
}
