import { Fault, type TeaArray, type byte, teaArray } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { quote } from '../support/messages';
import { encodeText, toBuffer, toByteArray } from '../text/charsets';

const INT_BYTES = 4;

/**
 * Base64 and hexadecimal. Text is encoded as UTF-8.
 * @application EncodingApplication
 */
export class EncodingFunctions extends BuiltIns {
  /** The text in URL-safe Base64, without padding. */
  encodeBase64(text: string): string {
    return this.toBase64(encodeText(text, 'UTF-8', this.budget), 'base64url');
  }

  /** The text that some Base64 holds. Either alphabet is read, with or without padding. */
  decodeBase64(encoded: string): string {
    return this.fromBase64(encoded).toString();
  }

  /** The bytes in standard Base64, with padding. */
  encodeByteArray(bytes: TeaArray<byte>): string {
    return this.toBase64(toBuffer(bytes, this.budget), 'base64');
  }

  /** The bytes that some Base64 holds. */
  decodeByteArray(encoded: string): TeaArray<byte> {
    return toByteArray(this.fromBase64(encoded), this.budget);
  }

  /** The count and then the values, each as 32 bits with the high byte first, in URL-safe Base64. */
  encodeIntArray(values: TeaArray<int>): string {
    const bytes = Buffer.alloc(INT_BYTES * (values.length + 1));
    [values.length, ...values].forEach((value, index) => bytes.writeInt32BE(value, INT_BYTES * index));
    return this.toBase64(bytes, 'base64url');
  }

  /** The values that `encodeIntArray` wrote. */
  decodeIntArray(encoded: string): TeaArray<int> {
    const bytes = this.fromBase64(encoded);
    const count = bytes.length >= INT_BYTES ? bytes.readInt32BE(0) : -1;
    if (count < 0 || bytes.length < INT_BYTES * (count + 1))
      throw new Fault(`${quote(encoded)} is not an encoded array of int`);
    this.budget.allowCollection(count);
    return teaArray(
      Array.from({ length: count }, (_, index) => bytes.readInt32BE(INT_BYTES * (index + 1))),
      'int',
    );
  }

  /** The bytes as hexadecimal digits, in lower case. */
  encodeHex(bytes: TeaArray<byte>): string {
    return toBuffer(bytes, this.budget).toString('hex');
  }

  /** The bytes that some hexadecimal digits hold; null if there are none. An odd count of digits fails. */
  decodeHex(digits: string): TeaArray<byte> | null {
    return digits === '' ? null : toByteArray(this.fromHex(digits), this.budget);
  }

  /** The text that some hexadecimal digits hold; null if there are none. An odd count of digits fails. */
  decodeHexToString(digits: string): string | null {
    return digits === '' ? null : this.fromHex(digits).toString();
  }

  private toBase64(bytes: Buffer, alphabet: 'base64' | 'base64url'): string {
    this.budget.allowString(Math.ceil((bytes.length * 4) / 3));
    this.budget.charge(bytes.length);
    return bytes.toString(alphabet);
  }

  private fromBase64(encoded: string): Buffer {
    return Buffer.from(this.scanned(encoded), 'base64');
  }

  private fromHex(digits: string): Buffer {
    if (digits.length % 2 !== 0 || /[^\da-f]/i.test(this.scanned(digits))) {
      throw new Fault(`${quote(digits)} is not an even count of hexadecimal digits`);
    }
    return Buffer.from(digits, 'hex');
  }
}
