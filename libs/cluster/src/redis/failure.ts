import { codeOf, messageOf } from '@samovar/common';

const START = 'Start Redis, or correct --redis.';
const PASSWORD = 'Give it in the URL, as redis://:PASSWORD@HOST, or in SAMOVAR_REDIS_PASSWORD.';
const AUTHORITY = 'Name the authority that signed its certificate in cluster.redis.tls.ca.';
const SERVER_NAMES = 'List a name that its certificate has in cluster.redis.tls.serverNames.';
const DATABASE = 'Correct the number at the end of --redis, or raise "databases" in its configuration.';
const PERMISSIONS = "Widen the ACL of Samovar's user in Redis.";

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

export const FULL = permanent('it is full', 'Raise its maxmemory, or remove sessions.');

export const CLUSTER_MODE = permanent(
  'it runs in cluster mode, which Samovar does not support',
  'Use a Redis with "cluster-enabled no", and Sentinel for failover.',
);

/** The errors that Redis replies with, by their text. */
const REPLIES: readonly (readonly [RegExp, RedisFailure])[] = [
  [/^NOAUTH/, permanent('it needs a password', PASSWORD)],
  [/^WRONGPASS/, permanent('the password is wrong', PASSWORD)],
  [/DB index/, permanent('it has no database of that number', DATABASE)],
  [/not allowed in cluster mode/, CLUSTER_MODE],
  [/\bOOM /, FULL],
  [/\bREADONLY /, permanent('it is a read-only replica', 'Give --redis the master, or its Sentinels.')],
  [/\bMISCONF /, permanent('it takes no writes, because it cannot save to its disk', "See Redis's log.")],
  [/\bNOREPLICAS /, permanent('it takes no writes, because it has too few replicas', 'Start its replicas.')],
];

export function isOutOfMemory(error: unknown): boolean {
  return redisFailureOf(error) === FULL;
}

/** @param earlier the connection's last failure, which stands if this error is only its consequence */
export function redisFailureOf(error: unknown, earlier: RedisFailure | null = null): RedisFailure {
  const [message, code = ''] = [messageOf(error), codeOf(error)];
  if (earlier && message.startsWith("Stream isn't writeable")) return earlier;
  if (message.startsWith('All sentinels are unreachable')) return sentinelFailureOf(message);
  if (code === 'ECONNREFUSED') return transient('nothing is listening there');
  if (code === 'ECONNRESET' || code === 'EPIPE') return CLOSED;
  if (code === 'ETIMEDOUT') return NO_ANSWER;
  const reply = REPLIES.find(([pattern]) => pattern.test(message));
  if (reply) return reply[1];
  if (message.includes('NOPERM')) return permanent(message, PERMISSIONS);
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return permanent(message, SERVER_NAMES);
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
