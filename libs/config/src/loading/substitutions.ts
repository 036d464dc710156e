import { SamovarError } from '@samovar/common';
import { MAX_FILE_BYTES } from '../formats/entry';
import { type Variables, substitute } from '../formats/substitution';
import { type Properties, type Property, section, valuesOf } from '../property';
import type { LoadOptions } from '../site';
import { runFactory } from './factories';
import { overridesOf } from './overrides';
import type { ConfigReader } from './reader';
import { respell } from './spellings';

const MAX_EXPANDED_SIZE = 4 * MAX_FILE_BYTES;

/** The variables in force as a chain of files is read. */
export class Substitutions {
  /** The `substitutions` section of all files so far. */
  private readonly declared = new Map<string, Property>();
  /** The part of that section that was given from outside, and so wins. */
  private readonly overrides: Properties;
  private readonly fromFiles = new Map<string, string>();
  private readonly fromFactories = new Map<string, string>();

  constructor(
    private readonly reader: ConfigReader,
    private readonly options: LoadOptions,
  ) {
    this.overrides = section(overridesOf(options, reader.layout.root), 'substitutions');
  }

  /** Takes in a file's own `substitutions`, then expands the file. */
  async apply(file: Properties): Promise<Properties> {
    const first = this.declared.size === 0;
    const own = section(respell(file), 'substitutions');
    // Each group can use the variables of those before it.
    for (const group of [/^(env|system)$/, /^properties\./, /^file$/, /^factory\./]) {
      const inGroup = ([key]: [string, Property]): boolean => group.test(key);
      const added = new Map([
        ...this.expand(new Map([...own].filter(inGroup))),
        ...[...this.overrides].filter((entry) => inGroup(entry) && (first || own.has(entry[0]))),
      ]);
      for (const [key, property] of added) this.declared.set(key, property);
      await this.fetchVariables(added);
    }
    return this.expand(file);
  }

  /** Substitutes in every value, with the variables so far. */
  expand(properties: Properties): Properties {
    const variables = this.variables();
    const expanded = new Map<string, Property>();
    let size = 0;
    for (const [key, { value: written, origin }] of properties) {
      const value = substitute(written, variables, origin);
      size += value.length;
      if (size > MAX_EXPANDED_SIZE)
        throw new SamovarError('substitution makes this file too large', { place: origin });
      expanded.set(key, { value, origin });
    }
    return expanded;
  }

  private async fetchVariables(added: Properties): Promise<void> {
    const file = added.get('file');
    if (file?.value) {
      const variables = this.expand(await this.reader.readNamed(file));
      for (const [name, { value }] of variables) this.fromFiles.set(name, value);
    }
    if (added.has('factory.class')) {
      const variables = await runFactory(section(this.declared, 'factory'), this.reader);
      for (const [name, { value }] of variables) this.fromFactories.set(name, value);
    }
  }

  /** Later sources win. */
  private variables(): Variables {
    const { env = process.env, set = {} } = this.options;
    const enabled = (source: string): boolean => this.declared.get(source)?.value.toLowerCase() !== 'false';
    const environment = Object.entries(env).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
    return new Map([
      ...(enabled('env') ? environment : []),
      ...(enabled('system') ? Object.entries(set) : []),
      ...this.fromFiles,
      ...this.fromFactories,
      ...valuesOf(section(this.declared, 'properties')),
    ]);
  }
}
