import { settingsWithoutSite } from '@samovar/config';
import { AllowList } from './allow-list';

const set = { 'urls.allow': 'API.example.com, *.cdn.example, https://secure.example:8443' };
const list = new AllowList(settingsWithoutSite({ set })['urls.allow']!);

test.each([
  ['http://api.example.com/a', true],
  ['https://API.example.com:443/', true],
  ['https://a.b.cdn.example/', true],
  ['https://secure.example:8443/', true],
  ['http://api.example.com:8080/', false],
  ['http://api.example.com.other.example/', false],
  ['http://api.example.com@other.example/', false],
  ['http://user:pass@api.example.com/', false],
  ['https://cdn.example/', false],
  ['https://othercdn.example/', false],
  ['http://secure.example:8443/', false],
  ['ftp://api.example.com/', false],
])('%s: %s', (url, isAllowed) => {
  expect(list.allows(new URL(url))).toBe(isAllowed);
});
