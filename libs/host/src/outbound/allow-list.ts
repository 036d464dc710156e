import type { HostPattern } from '@samovar/config';

const DEFAULT_PORTS = new Map([
  ['http:', 80],
  ['https:', 443],
]);

/** The hosts that templates may fetch from. */
export class AllowList {
  constructor(private readonly hosts: readonly HostPattern[]) {}

  allows(url: URL): boolean {
    const usualPort = DEFAULT_PORTS.get(url.protocol);
    if (usualPort === undefined || url.username !== '' || url.password !== '') return false;
    return this.hosts.some(
      ({ host, protocol = url.protocol, port = usualPort }) =>
        protocol === url.protocol &&
        port === Number(url.port || usualPort) &&
        (host.startsWith('*.') ? url.hostname.endsWith(host.slice(1)) : url.hostname === host),
    );
  }
}
