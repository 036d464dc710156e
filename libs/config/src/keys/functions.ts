import { key } from '../schema/key';

export const functionKeys = {
  'template.timeZone': key.string({
    description: "The zone in which dates are printed, such as `Europe/Paris`. If unset, the machine's.",
  }),
  'template.locale': key.string({
    description: "The locale that pages start with, such as `fr_CA`. If unset, the machine's.",
  }),
  'cache.objects': key.integer({
    default: 10_000,
    min: 1,
    description: 'How many objects `putCachedObject` keeps.',
  }),
  'cache.codeSize': key.size({
    default: '16MB',
    description:
      "How much of a release's compiled code stays ready to run. It takes about eight times that in memory, and the rest is parsed again when needed.",
  }),
  'cache.fragmentsSize': key.size({
    default: '32MB',
    description: 'How much memory the `cache` blocks of one release may take.',
  }),
};
