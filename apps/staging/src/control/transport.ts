import { Server, ServerCredentials, logVerbosity, setLogVerbosity } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { ServerGrpc } from '@nestjs/microservices';
import { SamovarError, messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { PACKAGE, SERVICE_NAME, loadDefinition } from '@samovar/control';
import { HealthImplementation, protoPath as healthProto } from 'grpc-health-check';
import { readFileSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { createSecureContext } from 'node:tls';

/** How long calls get to finish at shutdown. A limit is needed because a health watch never ends. */
const DRAIN_MS = 1000;

/** Extends Nest's gRPC server with the health and reflection services, and exposes the bound address. */
export class GrpcTransport extends ServerGrpc {
  /** The address as `HOST:PORT`. It is empty until the server listens. */
  address = '';
  private readonly health = new HealthImplementation();
  private readonly server = new Server();

  constructor(
    private readonly settings: Settings,
    definition = loadDefinition(),
  ) {
    super({ package: PACKAGE, packageDefinition: definition });
    this.health.addToServer(this.server);
    new ReflectionService({ ...definition, ...loadSync(healthProto) }).addToServer(this.server);
    this.setServing(false);
  }

  setServing(isServing: boolean): void {
    for (const service of ['', SERVICE_NAME])
      this.health.setStatus(service, isServing ? 'SERVING' : 'NOT_SERVING');
  }

  override async createClient(): Promise<Server> {
    const { 'server.host': host, 'staging.grpc.port': port } = this.settings;
    const name = isIPv6(host) ? `[${host}]` : host;
    const credentials = credentialsOf(this.settings);
    // grpc-js's own logging is turned off, or a failure to bind would be reported twice.
    if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
    const bound = await new Promise<number>((resolve, reject) => {
      this.server.bindAsync(`${name}:${port}`, credentials, (error, given) =>
        error ? reject(bindFailure(error, host, port)) : resolve(given),
      );
    });
    this.address = `${name}:${bound}`;
    return this.server;
  }

  override async close(): Promise<void> {
    this.setServing(false);
    const timer = setTimeout(() => this.server.forceShutdown(), DRAIN_MS);
    await new Promise((resolve) => this.server.tryShutdown(resolve));
    clearTimeout(timer);
  }
}

function credentialsOf(settings: Settings): ServerCredentials {
  const { 'staging.grpc.tls.cert': certFile, 'staging.grpc.tls.key': keyFile } = settings;
  if (!certFile && !keyFile) return ServerCredentials.createInsecure();
  if (!certFile || !keyFile) {
    throw new SamovarError('TLS needs both a certificate and its key', {
      remedy: 'Give --tls-cert and --tls-key.',
    });
  }
  const [cert, key] = [readFileSync(certFile), readFileSync(keyFile)];
  try {
    createSecureContext({ cert, key });
  } catch (cause) {
    throw new SamovarError(`cannot use ${certFile} with ${keyFile}: ${messageOf(cause)}`, {
      remedy: 'Give a certificate and its unencrypted key, both in PEM form.',
      cause,
    });
  }
  return ServerCredentials.createSsl(null, [{ cert_chain: cert, private_key: key }]);
}

function bindFailure(cause: Error, host: string, port: number): SamovarError {
  const problem = cause.message.includes('EADDRINUSE')
    ? `port ${port} on ${host} is already in use`
    : `the control API cannot listen on port ${port} of ${host}: ${cause.message}`;
  return new SamovarError(problem, {
    remedy: 'Choose another with --grpc-port (0 picks a free one).',
    cause,
  });
}
