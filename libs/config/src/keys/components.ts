import { key } from '../schema/key';

export const componentKeys = {
  'applications.*.class': key.module({ description: 'An application.' }),
  'applications.*.required': key.boolean({
    description:
      'Stops the start if that class cannot be found. If unset, the application is logged and skipped.',
  }),
  'applications.*.init.**': key.string({ description: "That application's own settings." }),
  'applications.*.log.*': key.boolean({ description: 'As `log.*`, for that application.' }),
  'plugins.*.class': key.module({ description: 'A plugin.' }),
  'plugins.*.init.**': key.string({ description: "That plugin's own settings." }),
  'plugins.*.propertyInjector': key.string({
    description: "A file whose keys win over that plugin's `init`.",
  }),
  'plugins.*.externalProperty': key.string({ description: 'An XML file with settings for several plugins.' }),
  'plugins.*.externalPluginName': key.string({
    description: "The element of that file that holds this plugin's settings. If unset, the plugin's name.",
  }),
  'plugins.properties.file': key.string({ description: 'A file of defaults for the `plugins` section.' }),
};
