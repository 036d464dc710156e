import { type ChannelCredentials, type ChannelOptions, credentials } from '@grpc/grpc-js';
import { SamovarError } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';

const ADDRESS = /^(?:(?:http|grpc)(s)?:\/\/)?((?:\[([^\]]+)\]|([^\s:/]+)):\d{1,5})\/?$/i;

const OPTIONS: ChannelOptions = {
  // The changes and diagnostics of a large site exceed gRPC's own limit of 4 MB.
  'grpc.max_receive_message_length': 256 * 1024 * 1024,
  // A compile may take minutes, so calls have no deadline. Unanswered pings detect that staging has gone.
  'grpc.keepalive_time_ms': 10_000,
  'grpc.keepalive_timeout_ms': 20_000,
  // The proxy is off, because http_proxy in the environment would send the token, unencrypted, through a web proxy.
  'grpc.enable_http_proxy': 0,
};

interface Channel {
  /** `HOST:PORT`. */
  readonly address: string;
  readonly credentials: ChannelCredentials;
  readonly options: ChannelOptions;
}

/** Returns the address and credentials with which a client reaches staging. @throws SamovarError if the address is malformed */
export function channelOf(settings: Settings): Channel {
  const { 'staging.address': given, 'staging.tls': isTls, 'staging.tls.ca': authority } = settings;
  const [, hasSecureScheme, address, ipv6, host = ipv6] = ADDRESS.exec(given.trim()) ?? [];
  if (!address || !host) {
    throw new SamovarError(`"${given}" is not an address of staging`, {
      remedy: 'Write HOST:PORT, with its gRPC port.',
    });
  }
  if (!isTls && !authority && !hasSecureScheme) {
    return { address, credentials: credentials.createInsecure(), options: OPTIONS };
  }
  return {
    address,
    credentials: credentials.createSsl(authority ? readFileSync(authority) : null, null, null, {
      checkServerIdentity: (_name, certificate) => checkServerIdentity(host, certificate),
    }),
    // grpc-js would send an IP address as the server's name, which TLS forbids. The check above is unaffected.
    options: isIP(host) ? { ...OPTIONS, 'grpc.ssl_target_name_override': 'staging.invalid' } : OPTIONS,
  };
}
