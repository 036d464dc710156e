import { key } from '../schema/key';

export const consoleKeys = {
  'admin.key': key.string({ description: 'The name of the query parameter that opens the console.' }),
  'admin.value': key.string({
    secret: true,
    description: "That parameter's value: the secret of the operator `admin`, who is a publisher.",
  }),
  'admin.operators.*.token': key.string({
    secret: true,
    description: "A named operator's secret, for the console and the control API alike.",
  }),
  'admin.operators.*.role': key.choice(['viewer', 'publisher'], {
    description: 'Whether that operator may only look, or also change things. If unset, `viewer`.',
  }),
  'admin.operatorsFile': key.path({
    description:
      'A JSON file of further operators, with their tokens and roles. Changes to it apply within a second.',
  }),
  'admin.session.timeout': key.duration({
    default: '12h',
    description: 'How long a log-in to the console lasts.',
  }),
  'admin.login.attempts': key.integer({
    default: 10,
    min: 1,
    description: 'How many wrong secrets one address may try within `admin.login.window`.',
  }),
  'admin.login.window': key.duration({
    default: '1m',
    description: 'For how long a wrong secret counts against its address.',
  }),
};
