import { Abort } from '@samovar/runtime';

/** A request that cannot be served, through no fault of the site. The visitor sees the message. */
export class HttpError extends Abort {
  constructor(
    readonly status: number,
    readonly message: string | null = null,
  ) {
    super();
  }
}
