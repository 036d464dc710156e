import { once } from 'node:events';
import net from 'node:net';
import { onCleanUp } from './cleanup';

/** Sees what one side has sent, and gives what to pass on: null for nothing. */
export type Filter = (chunk: Buffer) => Buffer | null;

const passAll: Filter = (chunk) => chunk;

/** Stands between clients and a server on this machine, to lose or watch what they say. */
export class Proxy {
  toServer = passAll;
  toClient = passAll;
  connections = 0;

  private readonly sockets = new Set<net.Socket>();
  private readonly silenced = new WeakSet<net.Socket>();
  private isSilent = false;
  private readonly server = net.createServer({ noDelay: true }, (client) => this.accept(client));

  constructor(private readonly target: number) {}

  get port() {
    return (this.server.address() as net.AddressInfo).port;
  }

  async listen() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(() => {
      this.server.close();
      for (const socket of this.sockets) socket.destroy();
    });
    return this;
  }

  /** As a dead router does: connections stay open, and nothing passes, not even that one side has closed. */
  fallSilent() {
    this.isSilent = true;
    for (const socket of this.sockets) this.silenced.add(socket);
  }

  /** New connections work again. Those that fell silent stay so. */
  heal() {
    this.isSilent = false;
    this.toServer = this.toClient = passAll;
  }

  private accept(client: net.Socket) {
    this.connections++;
    const server = net.connect({ port: this.target, host: '127.0.0.1', noDelay: true });
    this.relay(client, server, (chunk) => this.toServer(chunk));
    this.relay(server, client, (chunk) => this.toClient(chunk));
  }

  private relay(from: net.Socket, to: net.Socket, filter: Filter) {
    this.sockets.add(from);
    if (this.isSilent) this.silenced.add(from);
    from.on('error', () => {});
    from.on('data', (chunk: Buffer) => {
      const passed = this.silenced.has(from) ? null : filter(chunk);
      if (passed) to.write(passed);
    });
    from.on('close', () => {
      this.sockets.delete(from);
      if (!this.silenced.has(from)) to.end();
    });
  }
}

export function startProxy(target: number) {
  return new Proxy(target).listen();
}
