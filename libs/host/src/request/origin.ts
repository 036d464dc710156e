import { BlockList, isIP } from 'node:net';
import type { Incoming } from './incoming';

/** The client and server ends of a request, as they are before any trusted proxy. */
export interface Origin {
  readonly scheme: 'http' | 'https';
  readonly serverName: string;
  readonly serverPort: number;
  readonly remoteAddress: string;
}

const HOST = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?$/i;

/** The proxies whose `X-Forwarded-*` headers are believed. */
export class TrustedProxies {
  private readonly trusted = new BlockList();

  /** Each subnet is written as `address/prefix`. */
  constructor(subnets: readonly string[]) {
    for (const [address = '', prefix] of subnets.map((subnet) => subnet.split('/'))) {
      this.trusted.addSubnet(address, Number(prefix), familyOf(address));
    }
  }

  originOf({ headers, socket }: Incoming): Origin {
    let remoteAddress = unmapped(socket.remoteAddress ?? '');
    const isProxied = this.trusts(remoteAddress);
    const forwarded = (name: string): string[] =>
      isProxied && headers[name]
        ? String(headers[name])
            .split(',')
            .map((item) => item.trim())
        : [];

    // Each proxy appends the address that it saw, so the list is read from the right, up to the first
    // untrusted address. In `a, b, proxy`, the visitor is `b`, who could have forged `a`.
    for (const address of forwarded('x-forwarded-for').reverse().map(unmapped)) {
      if (!this.trusts(remoteAddress) || !isIP(address)) break;
      remoteAddress = address;
    }
    const [protocol = socket.encrypted ? 'https' : 'http'] = forwarded('x-forwarded-proto');
    const scheme = protocol.toLowerCase() === 'https' ? 'https' : 'http';
    const host = forwarded('x-forwarded-host').at(-1) ?? headers.host ?? '';
    const [, serverName = 'localhost', port = scheme === 'https' ? 443 : 80] = HOST.exec(host) ?? [];
    return { scheme, serverName, serverPort: Number(port), remoteAddress };
  }

  private trusts(address: string): boolean {
    return isIP(address) !== 0 && this.trusted.check(address, familyOf(address));
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

/** A dual-stack socket shows IPv4 addresses in IPv6 form. */
function unmapped(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/i, '');
}
