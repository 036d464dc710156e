import { BlockList, isIP } from 'node:net';
import type { Incoming } from './incoming';

/** A request's two ends, as the visitor sees them. */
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

  /** Each is `address/prefix`. */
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

    // Each proxy adds the address that it saw; whatever stands before the first stranger is hearsay.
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
