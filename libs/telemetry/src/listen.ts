import { once } from 'node:events';
import { type AddressInfo, type Server, isIPv6 } from 'node:net';

/** Gives the server's URL. An IPv6 address is bracketed, and port 0 is replaced by the one picked. */
export async function listen(server: Server, port: number, host: string): Promise<string> {
  await once(server.listen(port, host), 'listening');
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
