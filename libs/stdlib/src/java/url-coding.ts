import { Fault, chunksOf } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { quote } from '../support/messages';
import { decodeBytes, encodeText } from '../text/charsets';

/** @staticsOf java.net.URLEncoder */
export class UrlEncoderStatics extends BuiltIns {
  /** Encodes a text as a form does, by default in UTF-8: a space is `+`, and `A-Z a-z 0-9 * - . _` stay. */
  encode(text: string, charset: string = 'UTF-8'): string {
    const escapes = (run: string): string =>
      encodeText(run, charset, this.budget).toString('hex').toUpperCase().replace(/../g, '%$&');
    // An unknown charset fails whatever the text is.
    let encoded = escapes('');
    for (const chunk of chunksOf(text, this.budget)) {
      encoded += chunk.replace(/[^\w*. -]+/g, escapes).replaceAll(' ', '+');
      this.budget.allowString(encoded.length);
    }
    return encoded;
  }
}

/** @staticsOf java.net.URLDecoder */
export class UrlDecoderStatics extends BuiltIns {
  /** The reverse of `URLEncoder.encode`. A `%` without two hexadecimal digits fails. */
  decode(text: string, charset: string = 'UTF-8'): string {
    if (/%(?![\da-f]{2})/i.test(this.scanned(text)))
      throw new Fault(`${quote(text)} has a % without two hexadecimal digits`, { kind: 'argument' });
    // A run of escapes ends at the first character that is not part of one.
    return text.replaceAll('+', ' ').replace(/%[^]*?(?<=%..)(?!%)/g, (run) => {
      this.budget.charge(run.length);
      return decodeBytes(Buffer.from(run.replaceAll('%', ''), 'hex'), charset);
    });
  }
}
