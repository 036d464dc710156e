import { key } from '../schema/key';

export const loggingKeys = {
  'log.enabled': key.boolean({ default: true, description: 'Whether anything is logged.' }),
  'log.debug': key.boolean({ default: false, description: 'Logs detail for debugging.' }),
  'log.info': key.boolean({ default: true, description: 'Logs ordinary events.' }),
  'log.warn': key.boolean({ default: true, description: 'Logs warnings.' }),
  'log.error': key.boolean({ default: true, description: 'Logs errors.' }),
  'log.requests': key.boolean({ default: false, description: 'Logs a line for every request.' }),
  'log.format': key.choice(['auto', 'json', 'text'], {
    default: 'auto',
    description: 'How lines are written. With `auto`, as text on a terminal and as JSON elsewhere.',
  }),
  'log.max': key.integer({ default: 100, description: 'How many events the console keeps.' }),
  'log.fullStackTrace': key.boolean({
    default: false,
    description: "Logs a fault's JavaScript stack as well as its Tea stack.",
  }),
  'instrumentation.enabled': key.boolean({
    default: true,
    description: 'Keeps statistics for each template.',
  }),
  'metrics.maxTemplates': key.integer({
    default: 500,
    min: 0,
    description: 'How many templates and actions get metrics of their own. The rest count as `(other)`.',
  }),
};
