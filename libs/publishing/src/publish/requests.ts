// These functions check what a request says. `force` overrides none of them.

import { checkValue } from '@samovar/config';
import { releaseIdOf } from '@samovar/release';
import type { ChangeRequest, PublishRequest } from '../api';
import { OperationError } from '../errors';
import type { HistoryService } from '../history/history.service';

const MAX_MESSAGE_LENGTH = 1000;

/** @throws OperationError if the request makes no sense, whatever the fleet's state */
export function validate({ release, paths = [], canary, message = '', requireEdges }: PublishRequest): void {
  if (release && paths.length > 0) throw invalid('give paths or a release, but not both');
  if (canary !== undefined && !(Number.isInteger(canary) && canary >= 1 && canary <= 99))
    throw invalid("a canary's percentage must be a whole number from 1 to 99");
  if (message.length > MAX_MESSAGE_LENGTH)
    throw invalid(`the message is longer than ${MAX_MESSAGE_LENGTH} characters`);
  const expected = requireEdges && checkValue('staging.requireEdges', requireEdges);
  if (expected) throw invalid(`the required edges must be ${expected}`);
}

/**
 * Call this inside the queue, because another change may have been waiting ahead of this one.
 * @throws OperationError if the fleet is not as the request's `seen` or `from` expects
 */
export function requireExpectedState({ seen, from }: ChangeRequest, history: HistoryService): void {
  const { current, served } = history;
  const remedy = 'Look at what is live now, and try again.';
  if (seen !== undefined && current && current.sequence !== seen) {
    const problem = `${current.operator} has changed the fleet since that page was shown`;
    throw new OperationError('conflict', problem, { remedy });
  }
  if (from === undefined) return;
  const start = releaseIdOf(from.trim().toLowerCase());
  if (start === '') throw invalid('the release that is expected to be live has an empty id');
  if (served.live?.startsWith(start) || served.canary?.startsWith(start)) return;
  const latest = current?.live === served.live ? `, after a ${current.action} by ${current.operator}` : '';
  const problem = `${start} is not live: ${served.live ?? 'nothing'} is${latest}`;
  throw new OperationError('conflict', problem, { remedy });
}

function invalid(problem: string): OperationError {
  return new OperationError('invalid', problem);
}
