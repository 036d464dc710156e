import { type LoadOptions, type SettingName, checkValue, defaultOf } from '@samovar/config';
import { Command, InvalidArgumentError, Option } from 'commander';

/** A flag that is another way to write a configuration key. Read its value from `site.settings`. */
export class KeyOption extends Option {
  constructor(
    flags: string,
    readonly key: SettingName,
    description: string,
  ) {
    const fallback = defaultOf(key);
    super(flags, `${description} (${key}${fallback ? `, default ${fallback}` : ''})`);
    if (this.required) this.argParser((value: string) => this.checked(value));
  }

  /** Makes each use of the flag add an item to its key, which must be a list. */
  repeatable(): this {
    return this.argParser((value: string, before?: string) =>
      [before, this.checked(value)].filter(Boolean).join(','),
    );
  }

  private checked(value: string): string {
    const expected = checkValue(this.key, value);
    if (expected) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  }
}

interface Help {
  /** What the command's help says after the summary from the list of commands. */
  readonly details?: string;
  readonly examples: readonly string[];
}

export function defineCommand(name: string, { details = '', examples }: Help): Command {
  const title = examples.length === 1 ? 'Example' : 'Examples';
  return new Command(name)
    .description(details)
    .addHelpText('after', `\n${title}:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

/** A command that takes `SITE` and `--set`. Its action calls `openSite`. */
export function defineSiteCommand(name: string, help: Help, site = "the site's folder"): Command {
  return defineCommand(name, help).argument('<site>', site).addOption(setOption());
}

export function setOption(): Option {
  return new Option('--set <key=value>', 'set a key, over any file, and a ${variable}; repeatable').argParser(
    (text: string, before: [string, string][] | undefined): [string, string][] => {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      if (key === undefined || value === undefined) throw new InvalidArgumentError('Write it as key=value.');
      return [...(before ?? []), [key, value]];
    },
  );
}

export function addListenOptions(command: Command): Command {
  return command
    .addOption(new KeyOption('--port <number>', 'server.port', 'the HTTP port; 0 picks one'))
    .addOption(new KeyOption('--host <address>', 'server.host', 'the address to listen on'));
}

export function dataOption(): Option {
  return new KeyOption('--data <dir>', 'server.data', 'the folder for state and caches');
}

/** The flags that every server takes. */
export function addServerOptions(command: Command): Command {
  return addListenOptions(command)
    .addOption(dataOption())
    .addOption(
      new KeyOption('--ops-port <number>', 'server.opsPort', 'the port of /healthz, /readyz and /metrics'),
    );
}

/** Collects the values of `--set` and of the key flags from a parsed command. */
export function loadOptionsOf(command: Command): LoadOptions {
  const flags: Record<string, { flag: string; value: string }> = {};
  for (const option of command.options) {
    const value: unknown = command.getOptionValue(option.attributeName());
    if (option instanceof KeyOption && value !== undefined) {
      flags[option.key] = { flag: option.long ?? option.flags, value: String(value) };
    }
  }
  const assignments = (command.getOptionValue('set') ?? []) as [string, string][];
  return { set: Object.fromEntries(assignments), flags };
}
