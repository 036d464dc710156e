import { Fault } from '@samovar/runtime';

const MAX_QUOTED_LENGTH = 60;

/** Quotes a text for an error message, cut short so that a huge input cannot flood the log. */
export function quote(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

/** The fault for a date, number or other pattern that cannot be used. */
export function badPattern(kind: string, pattern: string, reason: string): Fault {
  return new Fault(`the ${kind} ${quote(pattern)} is invalid: ${reason}`, { kind: 'argument' });
}
