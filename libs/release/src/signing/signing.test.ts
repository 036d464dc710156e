import { generateKeyPairSync } from 'node:crypto';
import { hashOf } from '../artifacts';
import { signActivation, verifyActivation } from './activation';
import { Keyring, SigningKey, generateKeyPair, parsePublicKeys } from './keys';

const pairs = [generateKeyPair(), generateKeyPair(), generateKeyPair()] as const;
const [first, second, stranger] = pairs.map(({ privatePem }) => SigningKey.fromPem(privatePem));
const keys = new Keyring(parsePublicKeys(pairs[0].publicPem + pairs[1].publicPem));
const activation = {
  cluster: 'shop',
  sequence: 4,
  release: hashOf('a'),
  canary: { release: hashOf('b'), percent: 10 },
};
const good = signActivation(first, 'activation', activation);

test('any key of the ring is accepted', () => {
  for (const key of [first, second]) {
    const signed = signActivation(key, 'activation', activation);
    expect(verifyActivation(keys, 'activation', 'shop', signed)).toEqual({ activation, signed });
  }
});

test('what was added beside a signature is not passed on', () => {
  expect(verifyActivation(keys, 'activation', 'shop', { ...good, added: [[]] }).signed).toEqual(good);
});

test.each([
  ['no signature', { text: good.text }, 'has no signature'],
  [
    'an unknown key',
    signActivation(stranger, 'activation', activation),
    `key ${stranger.id}, which is not accepted`,
  ],
  [
    'a borrowed key id',
    { ...signActivation(stranger, 'activation', activation), key: first.id },
    'bad signature',
  ],
  ['an altered text', { ...good, text: good.text.replace('"sequence":4', '"sequence":5') }, 'bad signature'],
  ['a signature of the wrong length', { ...good, signature: 'AAAA' }, 'bad signature'],
  ['the signature of an offer', signActivation(first, 'offer', activation), 'bad signature'],
  [
    "another cluster's name",
    signActivation(first, 'activation', { ...activation, cluster: 'blog' }),
    '"blog"',
  ],
  ['a later format', first.sign('activation', { ...activation, format: 2 }), 'is in format 2'],
  ['no sequence', signActivation(first, 'activation', { ...activation, sequence: 0 }), 'malformed'],
])('an activation with %s is refused', (_, signed, message) => {
  expect(() => verifyActivation(keys, 'activation', 'shop', signed)).toThrow(message);
});

test('the wrong kind of key is named', () => {
  const ec = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  });
  expect(() => SigningKey.fromPem(pairs[0].publicPem)).toThrow('holds a public key');
  expect(() => SigningKey.fromPem(ec as string)).toThrow('type ec, not Ed25519');
  expect(() => parsePublicKeys(pairs[0].privatePem)).toThrow('holds a private key');
  expect(() => parsePublicKeys('')).toThrow('is not an unencrypted key');
});

test('a derived secret depends on the key and the purpose, and on nothing else', () => {
  expect(SigningKey.fromPem(pairs[0].privatePem).deriveSecret('jobs')).toEqual(first.deriveSecret('jobs'));
  expect(first.deriveSecret('other')).not.toEqual(first.deriveSecret('jobs'));
  expect(second.deriveSecret('jobs')).not.toEqual(first.deriveSecret('jobs'));
});
