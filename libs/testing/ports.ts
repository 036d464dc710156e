import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';

/**
 * For a program that cannot take port 0, or that must come back on the same port. It is below the range
 * that systems hand out, so no outgoing connection takes it meanwhile.
 */
export async function freePort(): Promise<number> {
  const port = randomInt(12_000, 32_000);
  const server = net.createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch {
    return freePort();
  }
  await new Promise((resolve) => server.close(resolve));
  return port;
}
