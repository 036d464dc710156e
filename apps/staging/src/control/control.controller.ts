import type { ServerReadableStream, sendUnaryData } from '@grpc/grpc-js';
import { Controller, UseFilters, UseGuards } from '@nestjs/common';
import { Ctx, GrpcMethod, GrpcStreamCall, Payload } from '@nestjs/microservices';
import { SERVICE } from '@samovar/control';
import {
  type Caller,
  CompileService,
  FleetService,
  HistoryService,
  type Outcome,
  type Progress,
  PublishService,
  RequiresRole,
  UploadService,
} from '@samovar/publishing';
import { Observable } from 'rxjs';
import { FailureFilter } from './failure.filter';
import type * as message from '@samovar/control';
import { compilationMessage, outcomeMessage, releaseMessage, statusMessage } from './to-messages';
import { OperatorName, TokenGuard } from './token.guard';

@Controller()
@UseGuards(TokenGuard)
@UseFilters(FailureFilter)
export class ControlController {
  constructor(
    private readonly compiles: CompileService,
    private readonly uploads: UploadService,
    private readonly publisher: PublishService,
    private readonly history: HistoryService,
    private readonly fleet: FleetService,
  ) {}

  @GrpcMethod(SERVICE)
  @RequiresRole('publisher')
  compile(
    @Payload() request: message.CompileRequest,
    @OperatorName() operator: string,
  ): Observable<message.CompileEvent> {
    return withProgress(operator, async (caller) => ({
      compilation: compilationMessage(await this.compiles.compile(request, caller)),
    }));
  }

  /** It takes the call itself, because Nest would buffer its messages before the token has been checked. */
  @GrpcStreamCall(SERVICE)
  @RequiresRole('publisher')
  async upload(
    @Payload() call: ServerReadableStream<message.UploadRequest, message.UploadResponse>,
    @Ctx() respond: sendUnaryData<message.UploadResponse>,
    @OperatorName() operator: string,
  ): Promise<void> {
    const chunks = call.map(({ chunk }: message.UploadRequest) => chunk);
    respond(null, { release: await this.uploads.upload(chunks, { operator }) });
  }

  @GrpcMethod(SERVICE)
  @RequiresRole('publisher')
  publish(
    @Payload() request: message.PublishRequest,
    @OperatorName() operator: string,
  ): Observable<message.ChangeEvent> {
    return change(operator, (caller) => this.publisher.publish(request, caller));
  }

  @GrpcMethod(SERVICE)
  @RequiresRole('publisher')
  promote(
    @Payload() request: message.PromoteRequest,
    @OperatorName() operator: string,
  ): Observable<message.ChangeEvent> {
    return change(operator, (caller) => this.publisher.promote(request, caller));
  }

  @GrpcMethod(SERVICE)
  @RequiresRole('publisher')
  rollback(
    @Payload() request: message.RollbackRequest,
    @OperatorName() operator: string,
  ): Observable<message.ChangeEvent> {
    return change(operator, (caller) => this.publisher.rollback(request, caller));
  }

  @GrpcMethod(SERVICE)
  @RequiresRole('viewer')
  listReleases({ limit }: message.ListReleasesRequest): message.ListReleasesResponse {
    return { releases: this.history.entries(limit || undefined).map(releaseMessage) };
  }

  @GrpcMethod(SERVICE)
  @RequiresRole('viewer')
  async getStatus(): Promise<message.Status> {
    return statusMessage(await this.fleet.status());
  }
}

function change(
  operator: string,
  work: (caller: Caller) => Promise<Outcome>,
): Observable<message.ChangeEvent> {
  return withProgress(operator, async (caller) => ({ outcome: outcomeMessage(await work(caller)) }));
}

/** The work goes on if the client leaves: a change to the fleet must not stop halfway. */
function withProgress<Last>(
  operator: string,
  work: (caller: Caller) => Promise<Last>,
): Observable<Last | { progress: Progress }> {
  return new Observable((stream) => {
    work({ operator, onProgress: (progress) => stream.next({ progress }) }).then(
      (last) => {
        stream.next(last);
        stream.complete();
      },
      (error: unknown) => stream.error(error),
    );
  });
}
