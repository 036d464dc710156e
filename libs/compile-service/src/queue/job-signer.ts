import { SamovarError } from '@samovar/common';
import type { Settings } from '@samovar/config';
import type { SigningKey } from '@samovar/release';
import { createHmac, timingSafeEqual } from 'node:crypto';

const FORMAT = 'samovar compile job 1';
const MIN_SECRET_LENGTH = 32;

/** Text that only staging or one of its workers can have written. */
export interface SignedMessage {
  readonly text: string;
  readonly tag: string;
}

/**
 * Authenticates what staging and its workers leave for each other in Redis. Staging signs the code
 * that workers return, so without this, write access to Redis would be enough to run code on the edges.
 */
export class JobSigner {
  /** Derives its key from `staging.worker.secret` if that is set, and otherwise from the signing key. */
  static of(settings: Settings, key: SigningKey | undefined): JobSigner {
    const secret = settings['staging.worker.secret'];
    if (secret !== undefined && secret.length < MIN_SECRET_LENGTH) {
      throw new SamovarError(`staging.worker.secret must have at least ${MIN_SECRET_LENGTH} characters`, {
        remedy: 'Make one with "openssl rand -hex 32".',
      });
    }
    const material = secret ?? key!.deriveSecret('compile jobs');
    return new JobSigner(
      createHmac('sha256', material).update(`${FORMAT}\n${settings['cluster.name']}`).digest(),
    );
  }

  constructor(private readonly key: Buffer) {}

  /** @param subject what the text is, such as "job 17". `verify` must be given the same, so one text cannot replace another. */
  sign(subject: string, text: string): SignedMessage {
    return { text, tag: this.tagOf(subject, text).toString('base64') };
  }

  /** @throws Error unless `message` was signed with this key and this subject */
  verify(subject: string, message: unknown): string {
    const { text, tag } = (message ?? {}) as Partial<Record<keyof SignedMessage, unknown>>;
    if (typeof text === 'string' && typeof tag === 'string') {
      const [given, right] = [Buffer.from(tag, 'base64'), this.tagOf(subject, text)];
      if (given.length === right.length && timingSafeEqual(given, right)) return text;
    }
    throw new Error(`the ${subject} was altered, or sealed with another key, secret or version of Samovar`);
  }

  private tagOf(subject: string, text: string): Buffer {
    return createHmac('sha256', this.key)
      .update(`${JSON.stringify(subject)}\n`)
      .update(text)
      .digest();
  }
}
