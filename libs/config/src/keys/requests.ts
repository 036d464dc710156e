import { key } from '../schema/key';

export const requestKeys = {
  'server.contextPath': key.string({
    description: 'The URL path at which the site is mounted, such as `/shop`.',
  }),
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
