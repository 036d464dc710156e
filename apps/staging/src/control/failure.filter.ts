import { Metadata, status } from '@grpc/grpc-js';
import { Catch, Inject, type RpcExceptionFilter } from '@nestjs/common';
import { RpcException } from '@nestjs/microservices';
import { SamovarError, messageOf } from '@samovar/common';
import { EXPLAINED } from '@samovar/control';
import { LOG, OperationError, type Reason } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { type Observable, throwError } from 'rxjs';

const CODES: Readonly<Record<Reason, status>> = {
  invalid: status.INVALID_ARGUMENT,
  unknown: status.NOT_FOUND,
  conflict: status.FAILED_PRECONDITION,
  unavailable: status.UNAVAILABLE,
};

/** Gives each failure its gRPC status. */
@Catch()
export class FailureFilter implements RpcExceptionFilter {
  constructor(@Inject(LOG) private readonly log: Log) {}

  catch(error: unknown): Observable<never> {
    const metadata = Metadata.fromHttp2Headers({ [EXPLAINED]: 'true' });
    return throwError(() => ({ ...this.statusOf(error), metadata }));
  }

  private statusOf(error: unknown): object {
    if (error instanceof RpcException) return error.getError() as object;
    if (error instanceof SamovarError) {
      return {
        code: CODES[error instanceof OperationError ? error.reason : 'conflict'],
        message: error.message,
      };
    }
    this.log.error('a call to the control API failed', { err: error });
    return { code: status.INTERNAL, message: `staging failed: ${messageOf(error)}. Its log has more.` };
  }
}
