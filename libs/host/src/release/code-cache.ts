import { type TemplateModule, loadTemplate } from '@samovar/runtime';

/**
 * Parsed templates by the hash of their code, so that a release parses only what is new in it.
 * A template leaves memory once no release has it resident or preloaded.
 */
export class CodeCache {
  private readonly modules = new Map<string, WeakRef<TemplateModule>>();
  private readonly cleaner = new FinalizationRegistry<string>((hash) => {
    if (!this.find(hash)) this.modules.delete(hash);
  });

  find(hash: string): TemplateModule | undefined {
    return this.modules.get(hash)?.deref();
  }

  parse(hash: string, name: string, code: string): TemplateModule {
    const module = loadTemplate(name, code);
    this.modules.set(hash, new WeakRef(module));
    this.cleaner.register(module, hash);
    return module;
  }
}
