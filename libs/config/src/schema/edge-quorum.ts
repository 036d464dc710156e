import { BadValue } from './values';

/** Checks a number of edges, such as `2` or `50%`, and returns it without spaces. */
export function parseEdgeQuorum(text: string): string {
  const quorum = text.trim();
  if (/^(\d{1,9}|(\d{1,2}|100)%)$/.test(quorum)) return quorum;
  throw new BadValue('a whole number such as 2, or a percentage such as 50%');
}
