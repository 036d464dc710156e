import { type AddressInfo, type Server, isIPv6 } from 'node:net';

/** Where a browser on this machine finds a listening HTTP server. */
export function urlOf(server: Pick<Server, 'address'>): string {
  const { address, port } = server.address() as AddressInfo;
  const host = address === '0.0.0.0' || address === '::' ? '127.0.0.1' : address;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
