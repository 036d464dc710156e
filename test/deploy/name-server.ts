import { spawnSync } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import path from 'node:path';
import packet from 'dns-packet';
import { onCleanUp } from '@samovar/testing/cleanup';
import { folderWith } from '@samovar/testing/folders';

const NO_SUCH_NAME = 3;
const DNS_PORT = 53;

export interface NameServer {
  readonly address: string;
  readonly port: number;
  /**
   * Put before a command, this gives it an /etc/resolv.conf of its own that names this server. That takes the
   * right to port 53 and to a mount namespace; without either, it is null.
   */
  readonly launcher: string[] | null;
}

/** As Docker's does, it gives a service's name an address for each running container. */
export async function startNameServer(
  address: string,
  lookUp: (name: string) => string[],
): Promise<NameServer> {
  const socket = await bind(address, DNS_PORT).catch(() => bind(address, 0));
  onCleanUp(() => socket.close());
  socket.on('message', (bytes, sender) => {
    const { id, questions } = packet.decode(bytes);
    const { name, type } = questions[0];
    const addresses = lookUp(name);
    const flags =
      packet.RECURSION_DESIRED | packet.RECURSION_AVAILABLE | (addresses.length > 0 ? 0 : NO_SUCH_NAME);
    const answers = type === 'A' ? addresses.map((data) => ({ name, type, ttl: 600, data })) : [];
    socket.send(
      packet.encode({ type: 'response', id, flags, questions, answers }),
      sender.port,
      sender.address,
    );
  });

  const { port } = socket.address();
  return { address, port, launcher: port === DNS_PORT ? launcherFor(address) : null };
}

async function bind(address: string, port: number) {
  const socket = dgram.createSocket('udp4').bind(port, address);
  await once(socket, 'listening').catch((error) => {
    socket.close();
    throw error;
  });
  return socket;
}

function launcherFor(address: string) {
  const file = path.join(
    folderWith({ 'resolv.conf': `nameserver ${address}\noptions ndots:0\n` }),
    'resolv.conf',
  );
  const args = [
    '--map-root-user',
    '--mount',
    'sh',
    '-c',
    'mount --bind "$0" /etc/resolv.conf && exec "$@"',
    file,
  ];
  return spawnSync('unshare', [...args, 'true']).status === 0 ? ['unshare', ...args] : null;
}
