// Everything that nodes say to each other. Only what is signed can change what an edge serves; the rest
// is hearsay, which at worst delays a publish or misleads `status`.

import { type Artifacts, InvalidRelease, decodePack, encodePack, isHash, isRecord } from '@samovar/release';
import { type Shaped, amount, anything, flag, listOf, nullable, oneOf, record, text } from './shapes';

const refusal = record({
  /** `incompatible`: the edge's own applications cannot run it. */
  kind: oneOf('signature', 'hash', 'format', 'sequence', 'incompatible'),
  reason: text,
  /** Unknown when the signature is not good. */
  release: nullable(text),
});

/** An error is a status of 500 or more. */
const tally = record({ requests: amount, errors: amount });

const templateStatistics = record({
  template: text,
  requests: amount,
  errors: amount,
  totalMillis: amount,
  maxMillis: amount,
  totalBytes: amount,
});

const logEvent = record({
  time: amount,
  level: oneOf('debug', 'info', 'warn', 'error'),
  message: text,
  /** The Tea stack of a fault. */
  stack: nullable(text),
});

const SHAPES = {
  // From staging.
  'roll-call': record({}),
  offer: record({ round: text, signed: anything }),
  withdrawal: record({ round: text }),
  confirmation: record({ signed: anything, activation: anything }),

  // To edges, from staging or from each other.
  activation: record({ signed: anything }),
  /** Asks any edge that knows a later activation to send it. */
  query: record({ from: text, sequence: amount }),

  // From an edge.
  vote: record({ from: text, round: text, refusal: nullable(refusal) }),
  damage: record({ hashes: listOf(isHash) }),
  farewell: record({ from: text }),
  heartbeat: record({
    from: text,
    name: text,
    worker: amount,
    /** It has just connected or been called, so it may have missed something. */
    isGreeting: flag,
    /** In a greeting or with a new refusal, the latest signed activation that it knows. */
    proof: anything,
    /** Asks staging to sign this along with the latest sequence number. */
    challenge: nullable(text),
    /** Of what it serves; 0 before its first release. */
    sequence: amount,
    release: nullable(text),
    canary: nullable(text),
    refusal: nullable(refusal),
    /** The refusal is of the committed state, not just of an offer. */
    isRefusing: flag,
    total: tally,
    /** Since it switched to `sequence`. */
    onLive: tally,
    onCanary: tally,
    /** Since the last heartbeat. */
    templates: listOf(templateStatistics),
    logs: listOf(logEvent),
  }),
};

export type Refusal = Shaped<typeof refusal>;
export type Tally = Shaped<typeof tally>;
export type TemplateStatistics = Shaped<typeof templateStatistics>;
export type LogEvent = Shaped<typeof logEvent>;

type Bodies = { [Type in keyof typeof SHAPES]: { readonly type: Type } & Shaped<(typeof SHAPES)[Type]> };
export type Message<Type extends keyof Bodies = keyof Bodies> = Bodies[Type];

export interface Received {
  readonly message: Message;
  /** Sent along to save fetching them. */
  readonly artifacts: Artifacts;
}

export function encodeMessage(message: Message, artifacts?: Artifacts): Buffer {
  return encodePack('message', message, artifacts);
}

/** Gives null for anything else, such as a kind of message that a later version has added. */
export function decodeMessage(bytes: Buffer): Received | null {
  try {
    const { header, artifacts } = decodePack('message', bytes);
    if (!isRecord(header) || typeof header.type !== 'string' || !Object.hasOwn(SHAPES, header.type))
      return null;
    return SHAPES[header.type as keyof Bodies](header) ? { message: header as Message, artifacts } : null;
  } catch (error) {
    if (error instanceof InvalidRelease) return null;
    throw error;
  }
}
