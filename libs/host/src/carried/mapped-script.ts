import type { SourceLocation } from '@samovar/common';
import { SourceMap, type SourceMapPayload } from 'node:module';

const POSITION = /(samovar-applications:[0-9a-f]+):(\d+):(\d+)/g;
const FRAME = /^\s+at (?:.*? \(|async )?(.+):(\d+):\d+\)?$/gm;

/** A script leaves memory, with its map, once no host runs it. */
const scripts = new Map<string, WeakRef<MappedScript>>();
const cleaner = new FinalizationRegistry<string>((name) => {
  if (!scripts.get(name)?.deref()) scripts.delete(name);
});
let isFormatterInstalled = false;

/**
 * A bundle's source map, through which the stack of every error in this process names the original files and
 * lines. Node's own support covers only the modules that it loads from files, and never frees a map.
 */
export class MappedScript {
  private parsed?: { readonly map: SourceMap; readonly sources: ReadonlySet<string> };

  /** @param name the file name under which to run the bundle */
  private constructor(
    readonly name: string,
    private readonly sourceMap: string,
  ) {}

  static of(hash: string, sourceMap: string): MappedScript {
    const name = `samovar-applications:${hash.slice(0, 12)}`;
    const known = scripts.get(name)?.deref();
    if (known) return known;
    const script = new MappedScript(name, sourceMap);
    scripts.set(name, new WeakRef(script));
    cleaner.register(script, name);
    if (!isFormatterInstalled) installFormatter();
    return script;
  }

  /** Gives `file:line:column` for a position in the bundle. Both count from 1. */
  originOf(line: number, column: number): string | undefined {
    const entry = this.parse().map.findEntry(line - 1, column - 1);
    // For a line that esbuild added, the entry is that of some earlier line.
    if (!('originalSource' in entry) || entry.generatedLine !== line - 1) return undefined;
    return `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  }

  /** The innermost position in the site's own code that an error mentions. */
  placeOf(error: unknown): SourceLocation | undefined {
    const { sources } = this.parse();
    const frames = [...mapPositions(String((error as Error | undefined)?.stack)).matchAll(FRAME)];
    const own = frames.find(([, file]) => sources.has(file!) && !file!.startsWith('node_modules/'));
    return own && { file: own[1]!, line: Number(own[2]) };
  }

  private parse(): NonNullable<MappedScript['parsed']> {
    if (this.parsed) return this.parsed;
    const payload = JSON.parse(this.sourceMap) as SourceMapPayload;
    return (this.parsed = { map: new SourceMap(payload), sources: new Set(payload.sources) });
  }
}

function mapPositions(stack: string): string {
  return stack.replace(
    POSITION,
    (position, name: string, line: string, column: string) =>
      scripts.get(name)?.deref()?.originOf(Number(line), Number(column)) ?? position,
  );
}

function installFormatter(): void {
  isFormatterInstalled = true;
  const format = Error.prepareStackTrace ?? ((error, frames) => [error, ...frames].join('\n    at '));
  Error.prepareStackTrace = (error, frames) => {
    const stack: unknown = format(error, frames);
    return typeof stack === 'string' ? mapPositions(stack) : stack;
  };
}
