import { SamovarError, messageOf } from '@samovar/common';
import type { ComponentConfig, ModuleLoader } from '@samovar/config';
import type { TemplateSource } from '@samovar/sdk';
import { types } from 'node:util';
import { TOO_LARGE } from '../disk/file-cache';
import type { Report } from '../sources/sources';
import { type Listed, TEMPLATE_EXTENSION, type TemplateRoot, isPlainPath } from './root';

/** A `TemplateSource` of the site's. It is started when first asked, so a compile worker never starts it. */
export class CodedRoot implements TemplateRoot {
  private source?: TemplateSource;
  private last: readonly Listed[] = [];

  constructor(
    private readonly config: ComponentConfig,
    private readonly modules: ModuleLoader,
  ) {}

  async list(_report: Report, isRereading: boolean): Promise<readonly Listed[]> {
    // One call gives all the templates, so they cannot be a mix of two versions.
    if (isRereading) return this.last;
    try {
      this.source ??= await this.start();
      const texts = await this.source.getTemplates();
      if (typeof texts !== 'object' || texts === null)
        throw new Error('getTemplates must return a Map or an object');
      const entries = types.isMap(texts) ? [...texts] : Object.entries(texts);
      return (this.last = entries.map(([file, text]) => this.listed(String(file), text)));
    } catch (cause) {
      throw new SamovarError(`the template source ${this.config.name} failed: ${messageOf(cause)}`, {
        place: this.config.class.origin,
        cause,
      });
    }
  }

  async close(): Promise<void> {
    await this.source?.destroy?.();
    this.source = undefined;
  }

  private async start(): Promise<TemplateSource> {
    const { name, init } = this.config;
    const exported = await this.modules.load(this.config.class);
    const source = (
      typeof exported === 'function' ? Reflect.construct(exported, []) : exported
    ) as TemplateSource;
    if (typeof source.getTemplates !== 'function') throw new Error('it has no getTemplates method');
    await source.init?.({ getName: () => name, getInitParameter: (key) => init.get(key)?.value ?? null });
    return source;
  }

  private listed(file: string, text: unknown): Listed {
    if (!isPlainPath(file) || !file.endsWith(TEMPLATE_EXTENSION)) {
      throw new Error(`"${file}" is not a path such as news/today.tea`);
    }
    if (typeof text !== 'string') throw new Error(`the text of ${file} is not a string`);
    return {
      file: file.normalize(),
      origin: `template.sources.${this.config.name}`,
      read: (maxSize) => (Buffer.byteLength(text) > maxSize ? TOO_LARGE : { text }),
    };
  }
}
