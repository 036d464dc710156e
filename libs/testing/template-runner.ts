import { Compiler, type Diagnostic } from '@samovar/compiler';
import { ModuleLoader, loadSite } from '@samovar/config';
import {
  Abort,
  DEFAULT_LIMITS,
  type Fault,
  type Limits,
  Program,
  TypeRegistry,
  languageOf,
  loadTemplate,
} from '@samovar/runtime';
import { builtinDeclarations, readSiteDeclarations } from '@samovar/signatures';
import { type StandardLibraryOptions, createStandardLibrary } from '@samovar/stdlib';
import { basename, join } from 'node:path';

const SITE = join(__dirname, 'runner-site');
const CACHE = join(__dirname, '../../.cache/template-runner');

export interface Options {
  /** More templates, by dotted name. */
  others?: Record<string, string>;
  escape?: 'html' | 'none';
  guardian?: boolean;
  private?: string[];
  limits?: Partial<Limits>;
  /** The value of the page's parameter `s`. */
  s?: string | null;
  /** The type that the response is given once the page has run. */
  contentType?: string;
}

/** A bare body is that of `page(String s)`. */
const whole = (source: string) => (/^\s*<%/.test(source) ? source : `<% template page(String s) ${source}`);

/** The compiler, the runtime and the libraries with no server around them, for many quick experiments. */
export async function openTemplateRunner(libraryOptions: StandardLibraryOptions = {}, root = SITE) {
  const site = await loadSite(root);
  const { declarations, imports } = await readSiteDeclarations(
    site,
    builtinDeclarations(),
    join(CACHE, basename(root)),
  );
  const library = createStandardLibrary({ timeZone: 'UTC', locale: 'en_US', ...libraryOptions });
  const types = new TypeRegistry(declarations.types);
  const providers = new Map(library.providers);
  const modules = new ModuleLoader();
  for (const { name, contextClass } of site.applications) {
    const Context = (await modules.load(contextClass!)) as new (endRequest: () => never) => object;
    providers.set(`application:${name}`, (render) => new Context(() => render.halt(new Abort())));
  }
  const compilers = new Map<string, Compiler>();

  function compile(source: string, { others, escape = 'html', guardian, private: hidden }: Options = {}) {
    const key = JSON.stringify([escape, guardian, hidden]);
    const isPrivate = (name: string) => hidden?.includes(name) ?? false;
    if (!compilers.has(key))
      compilers.set(key, new Compiler(declarations, { imports, escape, guardian, isPrivate }));
    const texts = Object.entries({ page: whole(source), ...others });
    return compilers.get(key)!.compile(new Map(texts.map(([name, text]) => [name, { text, hash: text }])));
  }

  function load(source: string, options: Options = {}) {
    const { templates, diagnostics } = compile(source, options);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new Error(errors.map(describe).join('\n'));
    const guarded: Fault[] = [];
    const program = new Program({
      templates: (name) => loadTemplate(name, templates.get(name)!.code!),
      providers,
      types,
      dates: library.dates,
      limits: { ...DEFAULT_LIMITS, ...options.limits },
      escape: options.escape !== 'none',
      onGuardedFault: (fault) => guarded.push(fault),
    });
    async function render(s = options.s ?? null): Promise<string> {
      const started = program.start(null);
      await started.run('page', [s]);
      started.out.setLanguage(languageOf(options.contentType ?? 'text/html'));
      return started.out.take().toString();
    }
    return { render, guarded, program };
  }

  const render = (source: string, options?: Options) => load(source, options).render();

  return {
    compile,
    load,
    render,
    diagnose: (source: string, options?: Options) => compile(source, options).diagnostics,
    /** The fault that the page must end in. */
    fault: (source: string, options?: Options): Promise<Fault> =>
      render(source, options).then(
        (body) =>
          Promise.reject(
            new Error(`Expected a fault, but the page was ${JSON.stringify(body.slice(0, 200))}`),
          ),
        (fault) => fault,
      ),
  };
}

export type TemplateRunner = Awaited<ReturnType<typeof openTemplateRunner>>;

function describe({ file, line, code, message }: Diagnostic) {
  return `${file}:${line} ${code}: ${message}`;
}
