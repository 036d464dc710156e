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
  pending: status.DEADLINE_EXCEEDED,
};

/** A status message travels percent-encoded in a header, and many clients take only 8 kB of headers. */
const MAX_MESSAGE_BYTES = 2000;

interface Status {
  readonly code: status;
  readonly message: string;
}

/** Gives each failure its gRPC status. */
@Catch()
export class FailureFilter implements RpcExceptionFilter {
  constructor(@Inject(LOG) private readonly log: Log) {}

  catch(error: unknown): Observable<never> {
    const metadata = Metadata.fromHttp2Headers({ [EXPLAINED]: 'true' });
    const { code, message } = this.statusOf(error);
    return throwError(() => ({ code, message: shortened(message), metadata }));
  }

  private statusOf(error: unknown): Status {
    if (error instanceof RpcException) return error.getError() as Status;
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

/** Cuts the middle out of a long message, because the cause is at its start and the remedy at its end. */
function shortened(message: string): string {
  const bytes = Buffer.from(message);
  if (bytes.length <= MAX_MESSAGE_BYTES) return bytes.toString();
  const half = MAX_MESSAGE_BYTES / 2;
  return `${bytes.subarray(0, half)} … ${bytes.subarray(-half)}`.replace(/\ufffd* … \ufffd*/, ' … ');
}
