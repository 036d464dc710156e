import type { Command } from 'commander';
import { KeyOption } from '../options';

/** The flags of a server that offers the control API. */
export function addControlOptions(command: Command, { isOptional = false } = {}): Command {
  const port = new KeyOption(
    '--grpc-port <number>',
    'staging.grpc.port',
    'the port of the control API; 0 picks one',
  );
  if (isOptional) port.description = `offer the control API, on this port (${port.key})`;
  return command
    .addOption(port)
    .addOption(
      new KeyOption('--tls-cert <file>', 'staging.grpc.tls.cert', 'put it under TLS with this certificate'),
    )
    .addOption(new KeyOption('--tls-key <file>', 'staging.grpc.tls.key', "that certificate's private key"));
}
