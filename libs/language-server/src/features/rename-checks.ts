import { SamovarError, formatLocation } from '@samovar/common';
import { type Analysis, type Meaning, readSyntax, resolveCall, walk } from '@samovar/compiler';
import { needsBlock, simpleName } from '@samovar/runtime';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { attempt, fileOf } from '../workspace/files';
import type { Snapshot } from '../workspace/snapshot';
import { forwardsTo } from './references';
import type { Uses } from './uses';

const MAX_FILES_NAMED = 5;

/** A use could hide in a statement that does not parse, or in what the checker has not reached. */
export function requireReadable(site: Snapshot, { analysis, occurrences }: Uses): void {
  const { name, syntax, isComplete } = analysis;
  const { file, origin } = site.checked.sources.templates.get(name)!;
  if (!isComplete || readSyntax(name, syntax.source.text).diagnostics.length > 0)
    throw new SamovarError(`${file} may use this name, but has errors that hide its code. Mend them first.`);
  if (occurrences.length > 0 && site.uriOf(name) === undefined)
    throw new SamovarError(`${file} uses this name, but comes from ${origin} and cannot be edited.`);
}

export function requireNoForwards(site: Snapshot, meaning: Meaning): void {
  const places = forwardsTo(site, meaning).map(({ location }) => formatLocation(location));
  if (places.length > 0)
    throw new SamovarError(
      `A rename cannot follow the forward at ${list(places)}. Change the name there and save, then rename.`,
    );
}

/** A variable would also hide a type or an application of its name, as `Math` in `Math.max(a, b)`. */
export function requireFreeVariableName({ name, syntax, occurrences }: Analysis, newName: string): void {
  let isTaken = occurrences.some(
    ({ meaning, isDefinition }) => isDefinition && meaning.kind !== 'template' && meaning.name === newName,
  );
  walk(syntax.tree, (node) => {
    isTaken ||= node.kind === 'variable' && node.name === newName;
  });
  if (isTaken) throw new SamovarError(`The template \`${name}\` already uses the name \`${newName}\`.`);
}

export function requireFreeTemplateName(site: Snapshot, from: string, newName: string, newUri: string): void {
  const { templates } = site.checked;
  const to = from.slice(0, -simpleName(from).length) + newName;
  if (templates.has(to) || existsSync(fileOf(newUri)!))
    throw new SamovarError(`There is a template \`${to}\` already.`);
  const { compiler } = site.builder;
  if (compiler.isPrivate(from) !== compiler.isPrivate(to))
    throw new SamovarError(
      `\`template.private\` covers only one of \`${from}\` and \`${to}\`. Make it cover both or neither first.`,
    );

  // A call looks in the caller's folder first, so a new name can hide another template, or be hidden by one.
  const existsAfter = (name: string): boolean => name === to || (name !== from && templates.has(name));
  for (const { name: caller, memo } of templates.values()) {
    for (const written of memo.written) {
      const before = resolveCall(caller, written, (name) => templates.has(name));
      const rewritten = before === from ? written.slice(0, -simpleName(written).length) + newName : written;
      const after = resolveCall(caller, rewritten, existsAfter);
      if (before !== undefined && after !== (before === from ? to : before))
        throw new SamovarError(`\`call ${rewritten}\` in \`${caller}\` would then mean \`${after}\`.`);
    }
  }
}

/** Says what a rename leaves as it is: a page's URL, and names in strings, code and configuration. */
export function whatRemains(site: Snapshot, meaning: Meaning): string | undefined {
  if (meaning.kind !== 'template' && meaning.kind !== 'parameter') return undefined;
  const name = meaning.kind === 'template' ? meaning.name : meaning.template;
  const { templates, sources } = site.checked;
  const url = `/${name.replaceAll('.', '/')}`;
  const spelling = name.replace(/[$()*+?[\\\]^{|}]/g, '\\$&').replaceAll('.', '[./]');
  const inCode = new RegExp(`['"\`/>=]\\s*${spelling}(?![\\p{L}\\p{N}_])`, 'u');
  const inTemplate = new RegExp(`(?:['"]|(?<!<)/)${spelling}(?![\\p{L}\\p{N}_])`, 'u');
  const mentions = [
    ...[...sources.templates.values()].filter(({ text }) => inTemplate.test(text)).map(({ file }) => file),
    ...[...site.config.files, ...site.builder.moduleFiles]
      .filter((file) => inCode.test(attempt(() => readFileSync(file, 'utf8')) ?? ''))
      .map((file) => path.relative(site.config.root, file)),
  ];
  const isPage = !site.builder.compiler.isPrivate(name) && !needsBlock(templates.get(name)!.signature);
  const ofPage =
    meaning.kind === 'template'
      ? `The page ${url} gets a new URL, and links to it were not changed.`
      : `The page ${url} takes \`${meaning.name}\` from its query or form, and links and forms were not changed.`;
  const ofMentions = `Look at ${list(mentions)}, where the template may be named outside a \`call\`.`;
  return [...(isPage ? [ofPage] : []), ...(mentions.length > 0 ? [ofMentions] : [])].join(' ') || undefined;
}

function list(names: readonly string[]): string {
  const more = names.length - MAX_FILES_NAMED;
  return names.slice(0, MAX_FILES_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
