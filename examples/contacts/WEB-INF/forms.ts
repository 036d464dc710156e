import type { ApplicationRequest } from 'samovar';

/** What is wrong with a form: a message for each field that has a fault. */
export type Problems = Map<string, string>;

/** A field as one trimmed line. */
export function field(request: ApplicationRequest, name: string): string {
  return (request.getParameter(name) ?? '')
    .normalize()
    .replace(/\p{Cc}/gu, ' ')
    .trim();
}
