import {
  type KeyObject,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  hkdfSync,
  sign,
  verify,
} from 'node:crypto';
import { hashOf } from '../artifacts';
import { InvalidRelease } from '../errors';
import { isRecord, parseJson } from '../json';

/** Text with its signature. The text is checked before it is parsed, so it needs no canonical form. */
export interface Signed {
  readonly text: string;
  /** The id of the key that signed it. */
  readonly key: string;
  /** In base 64. */
  readonly signature: string;
}

/** What a signature is for. It is part of what is signed, so a signature serves no other purpose. */
export type Purpose = 'release' | 'offer' | 'activation' | 'confirmation' | 'assets';

export interface KeyPair {
  readonly privatePem: string;
  readonly publicPem: string;
}

export function generateKeyPair(): KeyPair {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519', {
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
  return { privatePem: privateKey, publicPem: publicKey };
}

/** An Ed25519 private key. */
export class SigningKey {
  /** A fingerprint of its public half. */
  readonly id: string;
  /** A keyring that accepts only this key's signatures. */
  readonly keyring: Keyring;

  /** @throws Error whose message completes "the file ..." */
  static fromPem(pem: string): SigningKey {
    if (!pem.includes('PRIVATE KEY') && pem.includes('PUBLIC KEY')) {
      throw new Error('holds a public key, and signing needs the private one');
    }
    return new SigningKey(readKey(() => createPrivateKey(pem)));
  }

  private constructor(private readonly key: KeyObject) {
    const publicKey = createPublicKey(key);
    this.id = keyIdOf(publicKey);
    this.keyring = new Keyring([publicKey]);
  }

  /**
   * Derives a secret for one purpose. It reveals nothing about the key or about the secrets for other
   * purposes.
   */
  deriveSecret(purpose: string): Buffer {
    return Buffer.from(
      hkdfSync('sha256', this.key.export({ type: 'pkcs8', format: 'der' }), 'samovar', purpose, 32),
    );
  }

  sign(purpose: Purpose, statement: object): Signed {
    const text = JSON.stringify(statement);
    return {
      text,
      key: this.id,
      signature: sign(null, signedBytes(purpose, text), this.key).toString('base64'),
    };
  }
}

/** The public keys whose signatures are accepted: more than one while a key is being replaced. */
export class Keyring {
  private readonly keys: ReadonlyMap<string, KeyObject>;

  constructor(keys: readonly KeyObject[]) {
    this.keys = new Map(keys.map((key) => [keyIdOf(key), key]));
  }

  get ids(): string[] {
    return [...this.keys.keys()];
  }

  /**
   * The statement that `signed` makes.
   * @throws InvalidRelease unless one of these keys signed it for this purpose
   */
  verify(purpose: Purpose, signed: unknown): Readonly<Record<string, unknown>> {
    if (!isSigned(signed)) throw new InvalidRelease('signature', `the ${purpose} has no signature`);
    const key = this.keys.get(signed.key);
    if (!key) {
      const accepted = this.ids.join(', ');
      const message = `the ${purpose} has the signature of key ${signed.key}, which is not accepted here (accepted: ${accepted})`;
      throw new InvalidRelease('signature', message);
    }
    if (!verify(null, signedBytes(purpose, signed.text), key, Buffer.from(signed.signature, 'base64'))) {
      throw new InvalidRelease('signature', `the ${purpose} has a bad signature`);
    }
    const statement = parseJson(signed.text);
    if (!isRecord(statement)) throw new InvalidRelease('format', `the ${purpose} is malformed`);
    return statement;
  }
}

/**
 * Every key in a PEM file.
 * @throws Error whose message completes "the file ..."
 */
export function parsePublicKeys(pem: string): KeyObject[] {
  if (pem.includes('PRIVATE KEY')) throw new Error('holds a private key, which only staging should have');
  const blocks = pem.match(/-----BEGIN PUBLIC KEY-----[^-]*-----END PUBLIC KEY-----/g) ?? [pem];
  return blocks.map((block) => readKey(() => createPublicKey(block)));
}

function readKey(parse: () => KeyObject): KeyObject {
  let key: KeyObject;
  try {
    key = parse();
  } catch (cause) {
    throw new Error('is not an unencrypted key in PEM form', { cause });
  }
  if (key.asymmetricKeyType !== 'ed25519') {
    throw new Error(`holds a key of type ${key.asymmetricKeyType}, not Ed25519`);
  }
  return key;
}

function keyIdOf(publicKey: KeyObject): string {
  return hashOf(publicKey.export({ type: 'spki', format: 'der' })).slice(0, 16);
}

function signedBytes(purpose: Purpose, text: string): Buffer {
  return Buffer.from(`samovar ${purpose}\n${text}`);
}

function isSigned(value: unknown): value is Signed {
  return (
    isRecord(value) &&
    typeof value.text === 'string' &&
    typeof value.signature === 'string' &&
    typeof value.key === 'string' &&
    /^[0-9a-f]{16}$/.test(value.key)
  );
}
