import { isIP } from 'node:net';
import { BadValue, splitList } from './values';

export interface HostPattern {
  /** A host name. `*.example.com` matches any name that ends in `.example.com`. */
  readonly host: string;
  /** `http:` or `https:`; if unset, both. */
  readonly protocol?: string;
  /** If unset, the usual port of the protocol. */
  readonly port?: number;
}

const LOOPBACK = ['127.0.0.0/8', '::1/128'];
const NAMED_SUBNETS = new Map([
  ['loopback', LOOPBACK],
  ['private', [...LOOPBACK, '10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7']],
]);

const HOST = /^(?:(https?:)\/\/)?((?:\*\.)?[\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?$/;

/** Returns the path with a leading slash and no trailing one, or an empty string for the root. */
export function parseContextPath(text: string): string {
  const segments = text.trim().split('/').filter(Boolean);
  if (!segments.every((segment) => /^(?!\.\.?$)[\w.~-]+$/.test(segment)))
    throw new BadValue('a path such as /shop');
  return segments.map((segment) => `/${segment}`).join('');
}

/** Returns each subnet as `address/prefix`. */
export function parseSubnets(text: string): string[] {
  return splitList(text).flatMap((item) => NAMED_SUBNETS.get(item.toLowerCase()) ?? parseSubnet(item));
}

function parseSubnet(item: string): string {
  const [, address = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(item) ?? [];
  const bits = isIP(address) === 6 ? 128 : 32;
  if (isIP(address) !== 0 && Number(prefix ?? bits) <= bits) return `${address}/${prefix ?? bits}`;
  throw new BadValue('addresses, subnets such as 10.0.0.0/8, "loopback" or "private"');
}

export function parseHosts(text: string): HostPattern[] {
  return splitList(text.toLowerCase()).map((item) => {
    const [, protocol, host, port] = HOST.exec(item) ?? [];
    if (host === undefined || Number(port) > 65535) {
      throw new BadValue(
        'hosts such as api.example.com, *.example.com or https://example.com:8443, with no path',
      );
    }
    return { host, protocol, port: port === undefined ? undefined : Number(port) };
  });
}
