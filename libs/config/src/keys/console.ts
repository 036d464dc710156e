import { key } from '../schema/key';

export const consoleKeys = {
  'admin.key': key.string({ description: 'The name of the query parameter that opens the console.' }),
  'admin.value': key.string({ secret: true, description: "That parameter's secret value." }),
};
