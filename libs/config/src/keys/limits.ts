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
    default: 200,
    min: 1,
    description: 'How deeply template calls may nest.',
  }),
};
