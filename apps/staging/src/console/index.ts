import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Access } from '../access';
import type { ConsoleDoor, ConsoleOptions, Operator } from '../api';
import { sendText } from '../http/responses';

export function createConsole({ access }: ConsoleOptions & { access: Access }): ConsoleDoor {
  const operatorOf = ({ headers, socket }: IncomingMessage): Operator | null => {
    const token = /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1];
    const admission = token === undefined ? null : access.logIn(token, socket.remoteAddress ?? '');
    return admission?.verdict === 'admitted' ? admission.operator : null;
  };
  const admit = (request: IncomingMessage, response: ServerResponse): boolean => {
    const operator = operatorOf(request);
    if (!operator) sendText(response, 401, 'Log in first.');
    delete request.headers.authorization;
    return operator !== null;
  };
  return {
    operatorOf,
    admit,
    handle: (request, response) => void (admit(request, response) && sendText(response, 404, 'Not Found')),
    entrance: () => '/system/console',
    close: async () => {},
  };
}
