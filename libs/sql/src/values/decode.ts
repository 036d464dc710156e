import type * as Pg from 'pg';
import { loadPackage } from '../drivers/driver';
import type { SqlType } from './type-catalogue';

type Decoder = (text: string) => unknown;

/** The part of `pg.types` that is used here. Its own declarations have `arrayParser` wrong. */
interface Parsers {
  getTypeParser(oid: number): Decoder;
  arrayParser: { create(text: string, element: Decoder): { parse(): unknown[] } };
}

const INT8 = 20;
const INTERVAL = 1186;

/** Gives the function that reads PostgreSQL's text for a type. An element reads as it would on its own. */
export function decoderOf({ oid, element }: SqlType): Decoder {
  const parsers = (loadPackage('pg') as typeof Pg).types as unknown as Parsers;
  if (element) {
    const decodeElement = decoderOf(element);
    return (text) => parsers.arrayParser.create(text, decodeElement).parse();
  }
  if (oid === INT8) return BigInt;
  const decode = parsers.getTypeParser(oid);
  return oid === INTERVAL ? (text) => withText(decode(text), text) : decode;
}

/** An interval has its parts as properties, and prints as PostgreSQL wrote it. */
function withText(interval: unknown, text: string): unknown {
  return Object.defineProperty(Object(interval), 'toString', { value: () => text });
}
