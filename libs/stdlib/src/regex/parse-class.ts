import { not, tabulated } from './char-sets';
import type { PatternReader } from './reader';
import type { CharSet } from './syntax';

/** Reads a character class after its `[`, with Java's nested classes and `&&`. */
export function parseClass(reader: PatternReader): CharSet {
  const negated = reader.eat('^');
  let members: CharSet[] = [];
  const operands = [members];
  // A `]` that comes first is a member.
  do {
    reader.skipIgnored();
    if (reader.eat('&&')) operands.push((members = []));
    else members.push(reader.eat('[') ? reader.nested(() => parseClass(reader)) : parseMember(reader));
    reader.skipIgnored();
  } while (!reader.eat(']'));

  const unions = operands.filter((operand) => operand.length > 0);
  const set: CharSet = (code) => unions.every((union) => union.some((member) => member(code)));
  return tabulated(negated ? not(set) : set);
}

function parseMember(reader: PatternReader): CharSet {
  const low = reader.readCharacter();
  if (typeof low !== 'number') return low;
  if (reader.sees('-]') || reader.sees('-[') || !reader.eat('-')) return reader.range(low, low);
  const high = reader.readCharacter();
  if (typeof high !== 'number' || high < low) reader.fail('a range of characters is out of order');
  return reader.range(low, high);
}
