import { key } from '../schema/key';

export const loadingKeys = {
  'properties.file': key.string({
    description:
      'The next configuration file, as a path or URL. Its keys win over those of the file that names it.',
  }),
  'properties.factory.class': key.module({
    description: 'A class whose `createProperties()` returns more keys, which win over the files.',
  }),
  'properties.factory.init.**': key.string({ description: "Passed to that class's constructor." }),
  'substitutions.env': key.boolean({
    default: true,
    description: 'Whether environment variables are substitution variables.',
  }),
  'substitutions.system': key.boolean({
    default: true,
    description: 'Whether `--set` values are substitution variables.',
  }),
  'substitutions.file': key.string({ description: 'A file of substitution variables, as a path or URL.' }),
  'substitutions.factory.class': key.module({
    description: 'A class whose `createProperties()` returns substitution variables.',
  }),
  'substitutions.factory.init.**': key.string({ description: "Passed to that class's constructor." }),
  'substitutions.properties.**': key.string({ description: 'A substitution variable.' }),
  debug: key.boolean({ default: false, description: 'Prints each configuration file that was read.' }),
};
