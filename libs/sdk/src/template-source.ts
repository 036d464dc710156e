import type { ComponentConfig } from './component';

/**
 * Templates that come from code, such as those kept in a database. It is configured as
 * `template.sources.NAME.class`, and is asked afresh at every compile. If it throws, the compile fails.
 */
export interface TemplateSource {
  init?(config: TemplateSourceConfig): void | Promise<void>;

  /** The text of each template by its path, such as `news/today.tea`. */
  getTemplates(): TemplateTexts | Promise<TemplateTexts>;

  destroy?(): void | Promise<void>;
}

export type TemplateSourceConfig = Pick<ComponentConfig, 'getName' | 'getInitParameter'>;

type TemplateTexts = ReadonlyMap<string, string> | Readonly<Record<string, string>>;
