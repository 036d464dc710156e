import { key } from '../schema/key';
import { parseContextPath, parseHosts, parseSubnets } from '../schema/network';

export const requestKeys = {
  'server.contextPath': key.custom('text', parseContextPath, {
    description: 'The URL path at which the site is mounted, such as `/shop`.',
  }),
  'server.urlEndings': key.list({
    description:
      "Endings that a template's URL may have, such as `.tea`. A mapping such as `*.tea` in `web.xml` sets it.",
  }),
  'server.trustedProxies': key.custom('list', parseSubnets, {
    description:
      'The proxies whose `X-Forwarded-For`, `-Proto` and `-Host` are believed: addresses, subnets such as `10.0.0.0/8`, `loopback` or `private`.',
  }),
  'template.error.*': key.string({
    description: 'The template that shows the error with this status, or with `default` any other.',
  }),
  'assets.cacheControl': key.string({
    default: 'no-cache',
    description: 'The `Cache-Control` of static files. By default browsers ask again, and mostly get a 304.',
  }),
  'urls.allow': key.custom('list', parseHosts, {
    description:
      'The hosts that `readURL`, `doGet` and their kin may reach, such as `api.example.com`, `*.example.com` or `https://example.com:8443`.',
  }),
  'urls.timeout': key.duration({ default: '10s', description: 'How long they wait for an answer.' }),
  'urls.maxSize': key.size({ default: '4MB', description: 'The largest answer that they take.' }),
  'separator.query': key.string({ default: '?', description: 'Begins the parameters in a spiderable URL.' }),
  'separator.parameter': key.string({ default: '&', description: 'Divides those parameters.' }),
  'separator.value': key.string({ default: '=', description: 'Divides a name from its value.' }),
  'startup.background': key.boolean({ default: false, description: 'Accepts requests while starting.' }),
  'startup.codes.initializing': key.integer({
    default: 510,
    min: 200,
    max: 599,
    description: 'The status of a request that arrives while starting.',
  }),
  'startup.codes.error': key.integer({
    default: 511,
    min: 200,
    max: 599,
    description: 'The status of a request after a failed start.',
  }),
  'startup.path': key.string({
    default: '^/system/.*$',
    description: 'A regular expression for the paths at which an operator sees the progress of the start.',
  }),
  'startup.file': key.string({ description: 'A page of your own for that progress.' }),
};
