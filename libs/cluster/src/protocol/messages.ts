// These are all the messages that nodes exchange. Only signed content can change what an edge serves. The
// rest is not authenticated, so a forgery can at worst delay a publish, make it need `--force`, or mislead
// `samovar status`.

import { type Artifacts, InvalidRelease, decodePack, encodePack, isHash, isRecord } from '@samovar/release';
import { FORWARDED_KINDS } from '@samovar/runtime';
import * as v from 'valibot';
import { BUCKETS } from './durations';
import { unpackTable } from './packed-table';

/** The longest string that a message may hold. Senders truncate their text to it. */
export const MAX_TEXT_LENGTH = 4000;

const text = v.pipe(v.string(), v.maxLength(MAX_TEXT_LENGTH));
const amount = v.pipe(v.number(), v.minValue(0), v.maxValue(Number.MAX_SAFE_INTEGER));
const hash = v.custom<string>(isHash);
/** Signed content passes unchecked here, because its receiver verifies it against the keys. */
const unverified = v.optional(v.unknown());

const refusal = v.object({
  /** `incompatible` means that the edge's own applications cannot run the release. */
  kind: v.picklist(['signature', 'hash', 'format', 'sequence', 'incompatible']),
  reason: text,
  /** The release's id, or null if the signature could not be verified. */
  release: v.nullable(text),
});

/** Counts requests. A response with a status of 500 or more counts as an error. */
const tally = v.object({ requests: amount, errors: amount });

const durations = v.pipe(v.array(amount), v.maxLength(BUCKETS), v.readonly());

/** The optional members, here and below, are those that a 0.1.0 edge does not send. */
const side = v.object({ ...tally.entries, notFound: v.optional(amount), durations: v.optional(durations) });

const templateStatistics = v.object({
  template: text,
  requests: amount,
  errors: amount,
  totalMillis: amount,
  maxMillis: amount,
  totalBytes: amount,
});

const logEvent = v.object({
  time: amount,
  level: v.picklist(['debug', 'info', 'warn', 'error']),
  message: text,
  /** The Tea stack of a fault. */
  stack: v.nullable(text),
  release: v.optional(text),
  /** How often it happened, if more than once. */
  count: v.optional(amount),
  /** The requests that it was about, or the latest of them. */
  requests: v.optional(v.pipe(v.array(v.object({ id: text, path: text })), v.readonly())),
});

const forwardedElement = { kind: v.picklist(FORWARDED_KINDS), text };
const forward = v.object({
  template: text,
  args: v.optional(
    v.pipe(
      v.array(
        v.object({
          name: text,
          value: v.object({ ...forwardedElement, element: v.optional(v.object(forwardedElement)) }),
        }),
      ),
      v.readonly(),
    ),
  ),
  location: v.object({ file: text, line: amount, column: amount }),
});

/** `v.object` accepts fields that it does not know, so a later version can add some. */
const messageSchema = v.variant('type', [
  // From staging.
  v.object({ type: v.literal('roll-call') }),
  v.object({ type: v.literal('offer'), round: text, signed: unverified }),
  /** Tells an edge that this staging reads `packedTemplates`, as one of 0.1.0 does not. */
  v.object({ type: v.literal('pack-statistics') }),
  v.object({ type: v.literal('withdrawal'), round: text }),
  v.object({ type: v.literal('confirmation'), signed: unverified, activation: unverified }),

  // To edges, from staging or from each other.
  v.object({ type: v.literal('activation'), signed: unverified }),
  /** Asks any edge that knows a later activation to send it. */
  v.object({ type: v.literal('query'), from: text, sequence: amount }),

  // From an edge.
  v.object({ type: v.literal('vote'), from: text, round: text, refusal: v.nullable(refusal) }),
  v.object({ type: v.literal('damage'), hashes: v.pipe(v.array(hash), v.readonly()) }),
  v.object({ type: v.literal('farewell'), from: text }),
  v.object({
    type: v.literal('heartbeat'),
    from: text,
    name: text,
    worker: amount,
    /** How many workers the heartbeat stands for. In 0.1.0 each worker sent its own. */
    workers: v.optional(amount),
    /** The edge has just connected or is answering a roll call, so it may have missed messages. */
    isGreeting: v.boolean(),
    /** The latest signed activation that the edge knows. It is sent in a greeting and with a new refusal. */
    proof: unverified,
    /** A nonce for staging to sign together with the latest sequence number. */
    challenge: v.nullable(text),
    /** The sequence number that the edge serves, or 0 before its first release. */
    sequence: amount,
    release: v.nullable(text),
    canary: v.nullable(text),
    refusal: v.nullable(refusal),
    /** The code that runs each of those two releases: `site:` or `release:` for its origin, and a short hash. */
    applications: v.optional(text),
    canaryApplications: v.optional(text),
    hasEmbeddedDatabase: v.optional(v.boolean()),
    /** The edge is starting a release's applications, so its vote may take longer than usual. */
    isStarting: v.optional(v.boolean()),
    /** The edge refuses the committed state, and not merely an offer. */
    isRefusing: v.boolean(),
    total: tally,
    /** The live and canary requests since the edge switched to `sequence`. */
    onLive: side,
    onCanary: side,
    /** Those of the edge's applications. They are sent in a greeting, and now and then in case that was lost. */
    forwards: v.optional(v.pipe(v.array(forward), v.readonly())),
    /** The statistics and log events since the last heartbeat. */
    templates: v.pipe(v.array(templateStatistics), v.readonly()),
    durations: v.optional(durations),
    logs: v.pipe(v.array(logEvent), v.readonly()),
    /** `templates` as a packed table, in their place. Null says that the edge would pack them if asked. */
    packedTemplates: v.nullish(v.string()),
  }),
]);

export type Refusal = Readonly<v.InferOutput<typeof refusal>>;
export type Tally = Readonly<v.InferOutput<typeof tally>>;
export type TemplateStatistics = Readonly<v.InferOutput<typeof templateStatistics>>;
export type LogEvent = Readonly<v.InferOutput<typeof logEvent>>;

type AnyMessage = v.InferOutput<typeof messageSchema>;
export type Message<Type extends AnyMessage['type'] = AnyMessage['type']> = Readonly<
  Extract<AnyMessage, { type: Type }>
>;

export interface Received {
  readonly message: Message;
  /** Artifacts that came with the message, so that the edge need not fetch them. */
  readonly artifacts: Artifacts;
}

export function encodeMessage(message: Message, artifacts?: Artifacts): Buffer {
  return encodePack('message', message, artifacts);
}

/** Returns null for a malformed message, or for a type that a later version has added. */
export function decodeMessage(bytes: Buffer): Received | null {
  try {
    const { header, artifacts } = decodePack('message', bytes);
    const isPacked = isRecord(header) && typeof header.packedTemplates === 'string';
    const message = isPacked
      ? { ...header, templates: unpackTable(header.packedTemplates as string) }
      : header;
    return v.is(messageSchema, message) ? { message, artifacts } : null;
  } catch (error) {
    if (error instanceof InvalidRelease) return null;
    throw error;
  }
}
