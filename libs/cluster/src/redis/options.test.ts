import { settingsWithoutSite } from '@samovar/config';
import { keyPrefixOf, redisOptionsOf } from './options';

const optionsOf = (url: string, set = {}, env = {}) =>
  redisOptionsOf(settingsWithoutSite({ set: { 'cluster.redis.url': url, ...set }, env }));

test.each([
  ['redis://cache', { host: 'cache', port: 6379, db: 0, tls: undefined }],
  ['redis://[::1]:7000/3', { host: '::1', port: 7000, db: 3 }],
  ['redis://:p%40ss@cache/', { username: undefined, password: 'p@ss' }],
  ['redis://app:a/b@c%+=@cache:1', { username: 'app', password: 'a/b@c%+=', host: 'cache' }],
  ['rediss://cache', { tls: { servername: 'cache' } }],
  ['rediss://127.0.0.1', { tls: { servername: undefined } }],
  [
    'redis+sentinel://:secret@one,two:5000/main/2',
    {
      name: 'main',
      db: 2,
      password: 'secret',
      sentinels: [
        { host: 'one', port: 26379 },
        { host: 'two', port: 5000 },
      ],
    },
  ],
  ['rediss+sentinel://one/main', { enableTLSForSentinelMode: true }],
])('%s', (url, expected) => expect(optionsOf(url)).toMatchObject(expected));

test.each([
  'cache:6379',
  'http://cache',
  'redis://',
  'redis://a,b',
  'redis://a:99999',
  'redis://a/x',
  'redis+sentinel://a',
])('%s is refused', (url) => expect(() => optionsOf(url)).toThrow('is not a Redis URL'));

test('the password may come from the environment', () => {
  expect(optionsOf('redis://cache', {}, { SAMOVAR_REDIS_PASSWORD: 'secret' }).password).toBe('secret');
});

test('a certificate with a plain URL is an error, not a silent lack of TLS', () => {
  expect(() => optionsOf('redis://cache', { 'cluster.redis.tls.ca': 'ca.pem' })).toThrow(
    'does not ask for TLS',
  );
});

test("one cluster's keys cannot begin with another's", () => {
  expect(keyPrefixOf(settingsWithoutSite({ set: { 'cluster.name': 'shop:session' } }))).toBe(
    'samovar:1:shop%3Asession',
  );
});
