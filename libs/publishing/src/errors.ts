import { SamovarError } from '@samovar/common';

/** The request makes no sense; names what does not exist; does not fit the fleet's state; or may work later. */
export type Reason = 'invalid' | 'unknown' | 'conflict' | 'unavailable';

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
