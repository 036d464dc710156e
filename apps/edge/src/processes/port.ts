import { once } from 'node:events';
import { type AddressInfo, type Server, createServer } from 'node:net';
import type { Settings } from '@samovar/config';

/**
 * The visitors' port, settled before anything listens on it: the edge's name includes it, workers must
 * agree on it, and one that is taken should be reported before the applications start.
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
    // A port that clients know must refuse them for now, so that a load balancer tries another edge.
    if (wanted !== 0) port.release();
    return port;
  }

  /** Call it just before listening. */
  release(): void {
    if (this.placeholder.listening) this.placeholder.close();
  }
}
