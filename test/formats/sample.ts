// What the maker of a sample and its test share.

import { createPrivateKey, createPublicKey } from 'node:crypto';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';

export const PREFIX = 'samovar:1:sample';

/** A PKCS #8 Ed25519 key whose seed is all zeros, so that no private key need be checked in. */
const KEY = Buffer.from('302e020100300506032b657004220420'.padEnd(96, '0'), 'hex');

export function keyFiles() {
  const key = createPrivateKey({ key: KEY, format: 'der', type: 'pkcs8' });
  const folder = folderWith({
    'private.pem': key.export({ format: 'pem', type: 'pkcs8' }),
    'public.pem': createPublicKey(key).export({ format: 'pem', type: 'spki' }),
  });
  return { privateKey: path.join(folder, 'private.pem'), publicKey: path.join(folder, 'public.pem') };
}

/** Error pages are the server's own, so of those only the status is kept. */
export async function pagesAt({ url }: { readonly url: string }, paths: readonly string[]) {
  const pages = paths.map(async (page) => {
    const response = await fetch(url + page);
    return [page, response.ok ? await response.text() : response.status];
  });
  return Object.fromEntries(await Promise.all(pages));
}

export async function basketAt({ url }: { readonly url: string }, cookie: string) {
  return (await fetch(`${url}/basket`, { headers: { cookie } })).text();
}
