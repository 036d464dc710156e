import { createHash, createHmac } from 'node:crypto';
import { Fault, type TeaArray, type byte } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { quote } from '../support/messages';
import { encodeText, toBuffer, toByteArray } from '../text/charsets';

/** Node's name for each of Java's. */
const ALGORITHMS = new Map([
  ['MD5', 'md5'],
  ['SHA', 'sha1'],
  ['SHA1', 'sha1'],
  ['SHA-1', 'sha1'],
  ['SHA-224', 'sha224'],
  ['SHA-256', 'sha256'],
  ['SHA-384', 'sha384'],
  ['SHA-512', 'sha512'],
]);

/**
 * Digests. MD5 and SHA-1 are broken: use them only where another system demands them.
 * @application CryptoApplication
 */
export class CryptoFunctions extends BuiltIns {
  /** The digest of some bytes by `MD5`, `SHA` (SHA-1), `SHA-224`, `SHA-256`, `SHA-384` or `SHA-512`. */
  digest(algorithm: string, bytes: TeaArray<byte>): TeaArray<byte> {
    const name = ALGORITHMS.get(this.scanned(algorithm).toUpperCase());
    if (!name)
      throw new Fault(`unknown digest ${quote(algorithm)}: use one of ${[...ALGORITHMS.keys()].join(', ')}`);
    return toByteArray(createHash(name).update(toBuffer(bytes, this.budget)).digest(), this.budget);
  }

  /** The MD5 digest of some bytes. */
  md5Digest(bytes: TeaArray<byte>): TeaArray<byte> {
    return this.digest('MD5', bytes);
  }

  /** The SHA-1 digest of some bytes. */
  shaDigest(bytes: TeaArray<byte>): TeaArray<byte> {
    return this.digest('SHA', bytes);
  }

  /** The MD5 digest of a text, in hexadecimal. The default charset is UTF-8. */
  md5HexDigest(text: string, charset: string = 'UTF-8'): string {
    return createHash('md5')
      .update(encodeText(text, charset, this.budget))
      .digest('hex');
  }

  /** The MD5 digest of a text, in standard Base64. The default charset is UTF-8. */
  md5Base64Digest(text: string, charset: string = 'UTF-8'): string {
    return createHash('md5')
      .update(encodeText(text, charset, this.budget))
      .digest('base64');
  }

  /** The HMAC-SHA1 of a text, in standard Base64. */
  calculateRFC2104HMAC(data: string, key: string): string {
    return createHmac('sha1', this.scanned(key)).update(this.scanned(data)).digest('base64');
  }
}
