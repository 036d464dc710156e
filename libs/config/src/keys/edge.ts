import { key } from '../schema/key';

export const edgeKeys = {
  'edge.workers': key.integer({ default: 1, min: 1, description: 'How many processes serve pages.' }),
};
