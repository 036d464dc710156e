import { Dicer } from '@fastify/busboy';
import { charsetNameOf } from '../response/content-type';

/**
 * Gives the charset that each part of a form names for itself, in order. Busboy does not pass that on, and
 * decodes only a few charsets, so this reads the parts' headers again with the parser beneath it.
 */
export function readPartCharsets(bytes: Buffer, type: string): Promise<(string | undefined)[]> {
  return new Promise((resolve, reject) => {
    const [, quoted, bare] = /;\s*boundary=(?:"([^"]*)"|([^;\s]*))/i.exec(type) ?? [];
    const charsets: (string | undefined)[] = [];
    const parser = new Dicer({ boundary: quoted ?? bare });
    parser.on('part', (part) => {
      part.on('header', (given) => {
        const headers = given as Record<string, string[] | undefined>;
        const isOfForm = /^\s*form-data\s*(?:;|$)/i.test(headers['content-disposition']?.[0] ?? '');
        if (isOfForm) charsets.push(charsetNameOf(headers['content-type']?.[0]));
      });
      part.on('error', reject).resume();
    });
    parser.on('error', reject).on('finish', () => resolve(charsets));
    parser.end(bytes);
  });
}
