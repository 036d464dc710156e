import { hasLiteralSecret } from './secrets';

test.each([
  ['plugins.Db.init.password', 'hunter2', true],
  ['plugins.Db.init.password', '${DB_PASSWORD:hunter2}', true],
  ['plugins.Db.init.password', '${DB_PASSWORD}', false],
  ['plugins.Db.init.password', '${DB_PASSWORD:}', false],
  ['plugins.Db.init.url', 'postgres://shop:hunter2@db/shop', true],
  ['plugins.Db.init.url', 'postgres://shop:${DB_PASSWORD}@db/shop', false],
  ['plugins.Db.init.url', 'postgres://db/shop?password=hunter2', true],
  ['plugins.Db.init.url', 'postgres://db/shop?password=${DB_PASSWORD}&ssl=true', false],
  ['substitutions.properties.API_KEY', 'abcdef123456', true],
  ['applications.Shop.init.tokenLifetime', '30m', false],
  ['applications.Shop.init.title', 'Tea', false],
])('%s = %s: %s', (name, written, expected) => expect(hasLiteralSecret(name, written)).toBe(expected));
