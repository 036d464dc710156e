import { Compiler, type CompilerOptions } from '@samovar/compiler';
import type { Declarations } from '@samovar/runtime';
import { privacyOf } from './private-templates';

/** All that makes a compiler, as data that can be posted to another thread. */
export interface CompilerSetup {
  readonly declarations: Declarations;
  readonly options: Omit<CompilerOptions, 'isPrivate'>;
  readonly privatePatterns: readonly string[];
}

export function createCompiler({ declarations, options, privatePatterns }: CompilerSetup): Compiler {
  return new Compiler(declarations, { ...options, isPrivate: privacyOf(privatePatterns) });
}
