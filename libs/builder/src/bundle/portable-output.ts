// esbuild names files relative to the site, and so a package by wherever it was installed:
// `../../node_modules/.pnpm/zod@4/node_modules/zod/index.js`. A release's id must not depend on that.

import { portablePath } from '@samovar/config';
import path from 'node:path';
import { isInPackage } from './packages';

/** esbuild names a module in a comment before its code, and in the key of the function that wraps it. */
const MODULE_NAME =
  /^((?: *\/\/ | +(?:async )?["'])(?:(?:require|import)\(.*\) in )?)(.+?)(?=(?:["']\([\w$, ]*\) \{)?$)/gm;

/** The module that esbuild is given to start from, and those that stand in for external ones. */
const GENERATED = /^(<stdin>$|required:|imported:)/;

interface SourceMap {
  readonly sources: readonly string[];
  readonly sourcesContent: readonly (string | null)[];
}

/** @param files the modules, as esbuild names them */
export function portableCode(code: string, files: readonly string[], root: string): string {
  const names = new Map(files.map((file) => [file, portableName(file, root)]));
  const rename = (name: string): string => names.get(name) ?? name;
  return code
    .replace(MODULE_NAME, (_match, before: string, name: string) => before + rename(name))
    .replace(/^\/\*! Bundled license information:\n[^]*/m, (notices) =>
      notices.replace(/^\S.*(?=:$)/gm, rename),
    );
}

/** Keeps the text of the site's own modules, which the console compares, and drops the rest. */
export function portableSourceMap(json: string, root: string): string {
  const map = JSON.parse(json) as SourceMap;
  const sources = map.sources.map((source) => portableName(decodeURIComponent(source), root));
  const isOwn = (source: string): boolean => !isInPackage(source) && !GENERATED.test(source);
  const sourcesContent = sources.map((source, index) => (isOwn(source) ? map.sourcesContent[index] : null));
  return JSON.stringify({ ...map, sources, sourcesContent });
}

function portableName(name: string, root: string): string {
  return GENERATED.test(name) ? name : portablePath(path.resolve(root, name), root);
}
