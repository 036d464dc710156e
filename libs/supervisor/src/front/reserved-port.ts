import { once } from 'node:events';
import { type AddressInfo, type Server, createServer } from 'node:net';
import type { Settings } from '@samovar/config';

/**
 * The visitors' port, whose number is fixed before any page server listens. The edge's name includes the
 * number, all workers must use the same one, and a port in use should be reported before applications start.
 */
export class ReservedPort {
  private constructor(
    readonly number: number,
    private readonly placeholder: Server,
  ) {}

  static async reserve(settings: Settings): Promise<ReservedPort> {
    const wanted = settings['server.port'];
    const placeholder = createServer((socket) => socket.destroy());
    await once(placeholder.listen(wanted, settings['server.host']), 'listening');
    const port = new ReservedPort((placeholder.address() as AddressInfo).port, placeholder);
    // A configured port must refuse connections until the edge is up, so that a load balancer tries another edge.
    if (wanted !== 0) port.release();
    return port;
  }

  /** Frees the port. Call it just before listening, so that no other program takes the port in between. */
  release(): void {
    if (this.placeholder.listening) this.placeholder.close();
  }
}
