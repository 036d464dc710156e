import type { Command } from 'commander';
import { KeyOption } from '../options';

/** The flags of a server that offers the control API. */
export function addControlOptions(command: Command, port: string): Command {
  return command
    .addOption(new KeyOption('--grpc-port <number>', 'staging.grpc.port', port))
    .addOption(
      new KeyOption('--tls-cert <file>', 'staging.grpc.tls.cert', 'put it under TLS with this certificate'),
    )
    .addOption(new KeyOption('--tls-key <file>', 'staging.grpc.tls.key', "that certificate's private key"));
}
