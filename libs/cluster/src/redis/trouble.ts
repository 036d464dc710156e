import { codeOf, messageOf } from '@samovar/common';

const START = 'Start Redis, or correct --redis.';
const PASSWORD = 'Give it in the URL, as redis://:PASSWORD@HOST, or in SAMOVAR_REDIS_PASSWORD.';
const AUTHORITY = 'Name the authority that signed its certificate in cluster.redis.tls.ca.';

/** Why a connection failed, for people. */
export interface RedisTrouble {
  readonly problem: string;
  readonly remedy: string;
  /** Waiting will not help. */
  readonly isLasting: boolean;
}

export const CLOSED: RedisTrouble = {
  problem: 'the connection was closed',
  remedy: 'Check that Redis is running, and that both ends use TLS (rediss://) or neither.',
  isLasting: false,
};

export const SILENT: RedisTrouble = { problem: 'it does not answer', remedy: START, isLasting: false };

export function redisTroubleOf(error: unknown): RedisTrouble {
  const [message, code = ''] = [messageOf(error), codeOf(error)];
  if (message.startsWith('All sentinels are unreachable')) return sentinelTroubleOf(message);
  if (code === 'ECONNREFUSED') return passing('nothing is listening there');
  if (code === 'ECONNRESET' || code === 'EPIPE') return CLOSED;
  if (code === 'ETIMEDOUT') return SILENT;
  if (message.startsWith('NOAUTH')) return lasting('it needs a password', PASSWORD);
  if (message.startsWith('WRONGPASS')) return lasting('the password is wrong', PASSWORD);
  if (/SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) return lasting(message, AUTHORITY);
  return passing(message || code);
}

/** ioredis says that none can be reached whatever they answered, and adds the last answer. */
function sentinelTroubleOf(message: string): RedisTrouble {
  if (/NOAUTH|WRONGPASS/.test(message))
    return lasting("the Sentinels' password is missing or wrong", 'Give it in SAMOVAR_SENTINEL_PASSWORD.');
  if (message.includes('No such master')) return passing('the Sentinels know no master of that name');
  const lastError = /Last error: (.+)/.exec(message)?.[1];
  return passing(lastError ? `no Sentinel answers (${lastError})` : 'no Sentinel answers');
}

function passing(problem: string): RedisTrouble {
  return { problem, remedy: START, isLasting: false };
}

function lasting(problem: string, remedy: string): RedisTrouble {
  return { problem, remedy, isLasting: true };
}
