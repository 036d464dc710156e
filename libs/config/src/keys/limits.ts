import { key } from '../schema/key';

export const limitKeys = {
  'limits.cpuTime': key.duration({ default: '1s', description: 'How long one page may compute.' }),
  'limits.wallTime': key.duration({
    default: '30s',
    description: 'How long one page may take, with waiting.',
  }),
  'limits.outputSize': key.size({ default: '16MB', description: 'The largest page.' }),
  'limits.valueSize': key.size({ default: '16MB', description: 'The largest string or collection.' }),
  'limits.callDepth': key.integer({
    default: 1_000,
    min: 1,
    description: 'How deeply template calls may nest.',
  }),
  'limits.queries': key.integer({
    default: 16,
    min: 1,
    description: 'How many calls of `@query` functions one page may have in flight.',
  }),
  'limits.bodySize': key.size({
    default: '1MB',
    description: "The largest body of a request, and the most text in a multipart form's fields.",
  }),
  'limits.uploadSize': key.size({
    default: '10MB',
    description: 'The largest multipart form, files included.',
  }),
  'limits.bodyTime': key.duration({ default: '2m', description: 'How long a body may take to arrive.' }),
  'limits.bodyMemory': key.size({
    default: '64MB',
    description: 'The memory that all bodies in progress may take together, in each worker.',
  }),
  'limits.responseMemory': key.size({
    default: '64MB',
    description: 'The memory that all unsent responses may take together, in each worker.',
  }),
  'limits.sendTime': key.duration({
    default: '30s',
    description: 'How long a client may read nothing of its response before it is cut off.',
  }),
  'limits.parameters': key.integer({
    default: 1000,
    min: 1,
    description: 'The most parameters and files in one request.',
  }),
};
