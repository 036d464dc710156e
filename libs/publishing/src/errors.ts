import { SamovarError } from '@samovar/common';

export type Reason =
  /** The request makes no sense. */
  | 'invalid'
  /** The request names something that does not exist. */
  | 'unknown'
  /** The request does not fit the fleet's state. */
  | 'conflict'
  /** The request may work later. */
  | 'unavailable'
  /** The change is recorded, but has not reached the edges yet. */
  | 'pending';

/** Why an operator's request was not carried out. */
export class OperationError extends SamovarError {
  constructor(
    readonly reason: Reason,
    problem: string,
    options?: ConstructorParameters<typeof SamovarError>[1],
  ) {
    super(problem, options);
  }
}
