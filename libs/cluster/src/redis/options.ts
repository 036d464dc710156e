import { SamovarError, messageOf } from '@samovar/common';
import { type Settings, maskUrl } from '@samovar/config';
import type { RedisOptions } from 'ioredis';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { type ConnectionOptions, checkServerIdentity } from 'node:tls';

const KEYS_FORMAT = 1;
const REDIS_PORT = 6379;
const SENTINEL_PORT = 26379;
const URL_PARTS = /^redis(s)?(\+sentinel)?:\/\/(?:([^:]*?)(?::(.*))?@)?([^/@?#]+)(?:\/([^?#@]*))?$/i;

interface Address {
  readonly host: string;
  readonly port: number;
}

/** What every key and channel of this cluster starts with. The name is encoded, so it holds no colon. */
export function keyPrefixOf(settings: Settings): string {
  return `samovar:${KEYS_FORMAT}:${encodeURIComponent(settings['cluster.name'])}`;
}

/**
 * How to reach the cluster's Redis and to get back to it, for ioredis or BullMQ.
 * @throws SamovarError if the URL is malformed or a TLS file cannot be read
 */
export function redisOptionsOf(settings: Settings): RedisOptions {
  const url = settings['cluster.redis.url'] ?? '';
  const [, secure, sentinel, username, password, hosts, rest = ''] = URL_PARTS.exec(url.trim()) ?? [];
  const addresses = (hosts ?? '')
    .split(',')
    .map((text) => addressOf(text, sentinel ? SENTINEL_PORT : REDIS_PORT));
  const segments = rest.split('/').filter(Boolean);
  const master = sentinel ? segments.shift() : undefined;
  const [db = '0', ...surplus] = segments;
  const hasRightHosts = sentinel ? master !== undefined : addresses.length === 1;
  if (
    !addresses.every((address) => address !== null) ||
    !hasRightHosts ||
    !/^\d+$/.test(db) ||
    surplus.length > 0
  ) {
    throw new SamovarError(`"${maskUrl(url)}" is not a Redis URL`, {
      remedy: 'Write redis://HOST:PORT, rediss://HOST:PORT or redis+sentinel://HOST:PORT,HOST:PORT/MASTER.',
    });
  }

  const hostNames = addresses.map(({ host }) => host);
  const tls = tlsOptionsOf(settings, secure !== undefined, sentinel ? hostNames : []);
  const timeout = settings['cluster.timeout'];
  const common: RedisOptions = {
    username: username ? decode(username) : undefined,
    password: password ? decode(password) : settings['cluster.redis.password'],
    db: Number(db),
    protocol: 2,
    connectTimeout: timeout,
    keepAlive: timeout,
    retryStrategy: retryDelay,
    // A master that a failover has demoted still answers, but refuses writes.
    reconnectOnError: (error) => error.message.includes('READONLY'),
  };
  if (master === undefined) {
    const { host, port } = addresses[0]!;
    return { ...common, host, port, tls: tls && { ...tls, servername: isIP(host) ? undefined : host } };
  }
  return {
    ...common,
    name: decode(master),
    sentinels: addresses,
    sentinelPassword: settings['cluster.redis.sentinelPassword'],
    sentinelCommandTimeout: timeout,
    sentinelRetryStrategy: retryDelay,
    sentinelReconnectStrategy: retryDelay,
    failoverDetector: true,
    ...(tls && { tls, sentinelTLS: tls, enableTLSForSentinelMode: true }),
  };
}

/** Retries for ever. The random factor keeps nodes that lost Redis together from reconnecting together. */
function retryDelay(attempt: number): number {
  return Math.min(attempt * 100, 1000) * (0.5 + Math.random() / 2);
}

function addressOf(text: string, defaultPort: number): Address | null {
  const [, bracketed, plain, digits] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i.exec(text) ?? [];
  const host = bracketed ?? plain;
  const port = digits === undefined ? defaultPort : Number(digits);
  return host !== undefined && port > 0 && port <= 65535 ? { host, port } : null;
}

/**
 * Decodes part of a URL. People paste passwords without encoding them, so text such as `50%off` is taken as
 * it is.
 */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function tlsOptionsOf(
  settings: Settings,
  isSecure: boolean,
  sentinelHosts: readonly string[],
): ConnectionOptions | undefined {
  const read = (name: `cluster.redis.tls.${'ca' | 'certificate' | 'key'}`): string | undefined => {
    const file = settings[name];
    if (file === undefined) return undefined;
    if (!isSecure) {
      throw new SamovarError(`${name} is set, but the Redis URL does not ask for TLS`, {
        remedy: 'Start it with rediss:// or rediss+sentinel://.',
      });
    }
    try {
      return readFileSync(file, 'utf8');
    } catch (cause) {
      throw new SamovarError(`cannot read ${name}: ${messageOf(cause)}`, { cause });
    }
  };
  const tls = {
    ca: read('cluster.redis.tls.ca'),
    cert: read('cluster.redis.tls.certificate'),
    key: read('cluster.redis.tls.key'),
    checkServerIdentity: identityCheck([...sentinelHosts, ...settings['cluster.redis.tls.serverNames']]),
  };
  return isSecure ? tls : undefined;
}

/**
 * Sentinels name the master and each other by IP address, which certificates seldom list. A server that is
 * reached by its address may therefore show a certificate for one of `names` instead.
 */
function identityCheck(names: readonly string[]): typeof checkServerIdentity {
  return (host, certificate) => {
    const mismatch = checkServerIdentity(host, certificate);
    const hasOtherName = isIP(host) && names.some((name) => !checkServerIdentity(name, certificate));
    return hasOtherName ? undefined : mismatch;
  };
}
