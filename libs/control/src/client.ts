import { Client, Metadata, type ServiceError, status } from '@grpc/grpc-js';
import type { MethodDefinition, ServiceDefinition } from '@grpc/proto-loader';
import { SamovarError } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { channelOf } from './channel';
import { EXPLAINED, SERVICE_NAME, loadDefinition } from './definition';
import type * as message from './generated/messages';

type OnProgress = (progress: message.Progress) => void;

const CONNECT_MS = 10_000;

/** Calls staging's control API. Every failure is a `SamovarError` that says what to do. */
export class ControlClient {
  private readonly service = loadDefinition()[SERVICE_NAME] as ServiceDefinition;
  private readonly metadata = new Metadata();
  private readonly address: string;
  private readonly client: Client;

  constructor(settings: Settings) {
    const token = settings['staging.token']?.trim();
    if (token && !/^[ -~]+$/.test(token)) {
      throw new SamovarError('the token has a character that is not printable ASCII', {
        remedy: 'Check SAMOVAR_TOKEN.',
      });
    }
    if (token) this.metadata.set('authorization', `Bearer ${token}`);
    const { address, credentials, options } = channelOf(settings);
    this.address = address;
    this.client = new Client(address, credentials, options);
  }

  async compile(request: message.CompileRequest, onProgress: OnProgress): Promise<message.Compilation> {
    return (await this.call<message.CompileEvent>('Compile', request, onProgress)).compilation!;
  }

  /** Sends a release file, no faster than staging takes it, and gives the id of the candidate that it has become. */
  async upload(file: AsyncIterable<Uint8Array>): Promise<string> {
    // This names a wrong address or token before anything large is sent.
    await this.status();
    const { path, requestSerialize, responseDeserialize } = this.service['Upload'] as MethodDefinition<
      message.UploadRequestInput,
      message.UploadResponse
    >;
    return new Promise((resolve, reject) => {
      const call = this.client.makeClientStreamRequest(
        path,
        requestSerialize,
        responseDeserialize,
        this.metadata,
        (error, response) => {
          if (!error) resolve(response!.release);
          else
            reject(
              error.code === status.UNIMPLEMENTED
                ? this.tooOld('--file', 'Upgrade it.')
                : this.explain(error),
            );
        },
      );
      pipeline(
        Readable.from(file).map((chunk: Uint8Array) => ({ chunk })),
        call as Writable,
      ).catch((error: Error) => {
        reject(error);
        call.cancel();
      });
    });
  }

  publish(request: message.PublishRequestInput, onProgress: OnProgress): Promise<message.Outcome> {
    return this.change('Publish', request, onProgress);
  }

  promote(request: message.PromoteRequestInput, onProgress: OnProgress): Promise<message.Outcome> {
    return this.change('Promote', request, onProgress);
  }

  rollback(request: message.RollbackRequestInput, onProgress: OnProgress): Promise<message.Outcome> {
    return this.change('Rollback', request, onProgress);
  }

  async releases(request: message.ListReleasesRequest): Promise<readonly message.Release[]> {
    return (await this.call<message.ListReleasesResponse>('ListReleases', request)).releases;
  }

  status(): Promise<message.Status> {
    return this.call('GetStatus', {});
  }

  close(): void {
    this.client.close();
  }

  private async change(
    method: string,
    request: message.PromoteRequestInput,
    onProgress: OnProgress,
  ): Promise<message.Outcome> {
    // Protocol buffers drop unknown fields, so an old staging would make the change unconditionally.
    if ((request.from !== undefined || request.requireEdges) && !(await this.status()).hasGuards) {
      throw this.tooOld('--from and --require-edges', 'Upgrade it, or leave them out.');
    }
    return (await this.call<message.ChangeEvent>(method, request, onProgress)).outcome!;
  }

  /** Resolves with the call's last message. On the wire, a unary reply is a stream of one message. */
  private call<Answer>(method: string, request: object, onProgress?: OnProgress): Promise<Answer> {
    const { path, requestSerialize, responseDeserialize } = this.service[method] as MethodDefinition<
      object,
      object
    >;
    return new Promise((resolve, reject) => {
      let last: { readonly progress?: message.Progress } | undefined;
      const stream = this.client.makeServerStreamRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        this.metadata,
      );
      stream.on('data', (answer: NonNullable<typeof last>) => {
        last = answer;
        if (answer.progress) onProgress?.(answer.progress);
      });
      stream.on('error', (error: ServiceError) => reject(this.explain(error)));
      // A failed call emits 'error' before 'end', so the promise is already rejected.
      stream.on('end', () => resolve(last as Answer));
      this.client.waitForReady(Date.now() + CONNECT_MS, (error) => {
        if (!error) return;
        reject(this.unreachable('it does not answer'));
        stream.cancel();
      });
    });
  }

  private explain(error: ServiceError): SamovarError {
    const { code, details, metadata } = error;
    if (metadata.get(EXPLAINED).length > 0) return new SamovarError(details, { cause: error });
    if (code === status.UNIMPLEMENTED) return this.unreachable('what answers there is not staging');
    if (/^(No connection established|Name resolution failed)/.test(details)) {
      return this.unreachable(causeOf(details));
    }
    return new SamovarError(`lost the connection to staging at ${this.address}`, {
      remedy: 'A change may or may not have been made: "samovar releases" tells, once staging is back.',
      cause: error,
    });
  }

  private tooOld(flags: string, remedy: string): SamovarError {
    return new SamovarError(`staging at ${this.address} is too old for ${flags}`, { remedy });
  }

  private unreachable(why: string): SamovarError {
    return new SamovarError(`cannot reach staging at ${this.address}: ${why}`, {
      remedy:
        'Check that it is running, that --staging gives its gRPC port, and that both use TLS or neither.',
    });
  }
}

/** Reduces the long error text of grpc-js to the cause of the failure. */
function causeOf(details: string): string {
  if (details.includes('ECONNREFUSED')) return 'nothing listens there';
  if (details.startsWith('Name resolution failed')) return 'there is no such host';
  if (details.includes('ALTNAME_INVALID')) return 'its certificate is for another name';
  if (details.includes('SSL routines')) return 'it does not speak TLS';
  const [, lastError] =
    /Last error: (?:Error: )?([^\n]+?)(?: \(\d{4}-.*|\. Resolution note.*)?$/m.exec(details) ?? [];
  return lastError ?? 'the connection failed';
}
