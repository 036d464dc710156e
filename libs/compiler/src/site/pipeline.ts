import { type TemplateSignature, featureRequirement, templateFile } from '@samovar/runtime';
import { check } from '../check/checker';
import type { Callee, SiteScope } from '../check/context';
import { warnOfJavaDifferences } from '../check/java-differences';
import { type Diagnostic, Reporter, hasErrors, underStrict } from '../diagnostics/diagnostic';
import { SourceText } from '../diagnostics/source-text';
import { emit } from '../emit/emitter';
import { warnOfEscapedLiterals } from '../markup/escaped-literals';
import type { Outline } from '../markup/outline';
import { outline } from '../markup/outline-builder';
import { type MessageUse, messageUses } from '../messages/uses';
import { parse } from '../parse/parser';
import type { Template } from '../parse/syntax';
import { VOID, declarable } from '../types/type';
import { type AssetUse, assetUses } from './asset-uses';

// One template's way through the compiler: parse, then check, outline and emit.

export interface Parsed {
  readonly name: string;
  readonly source: SourceText;
  readonly tree: Template;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Translated extends Callee {
  readonly code: string | null;
  readonly requires: readonly string[];
  readonly messages?: readonly MessageUse[];
  readonly assets?: readonly AssetUse[];
  readonly diagnostics: readonly Diagnostic[];
  readonly outline: Outline | null;
}

export interface TranslateOptions {
  readonly version: string;
  readonly escape: boolean;
  readonly strict: boolean;
  readonly guardian: boolean;
  readonly hasQueries: boolean;
}

export const NO_SIGNATURE: TemplateSignature = { parameters: [], block: false, returns: VOID, async: false };

export function parseTemplate(name: string, text: string): Parsed {
  const source = new SourceText(text);
  const reporter = new Reporter(templateFile(name), source);
  return { name, source, tree: parse(name, reporter).tree, diagnostics: reporter.inSourceOrder() };
}

export function translate(
  parsed: Parsed,
  site: SiteScope,
  { version, escape, strict, guardian, hasQueries }: TranslateOptions,
): Translated {
  const { name, source, tree } = parsed;
  const reporter = new Reporter(templateFile(name), source);
  const checked = tree.header && check(tree.header, tree.statements, site, reporter);
  if (checked) warnOfJavaDifferences(checked.body, reporter);
  if (checked && escape) warnOfEscapedLiterals(checked, reporter);
  const found = [...parsed.diagnostics, ...reporter.inSourceOrder()];
  const diagnostics = strict ? found.map(underStrict) : found;
  if (!checked) {
    return {
      name,
      signature: NO_SIGNATURE,
      unknown: 'everything',
      code: null,
      requires: [],
      diagnostics,
      outline: null,
    };
  }

  // A template with errors is still emitted, to learn its signature. Its callers then need no recompiling
  // when a mistake in its body is made or fixed.
  const { code, isAsync, reachesQuery, requires } = emit(
    checked,
    { name, version, source, guardian },
    hasQueries,
  );
  const messages = messageUses(checked, requires, source);
  const assets = assetUses(checked, requires, source);
  const isSound = !hasErrors(diagnostics);
  const lostResult = checked.returns.kind === 'unknown' || tree.statements.at(-1)?.kind === 'broken';
  const lostParameter = checked.parameters.some(({ type }) => type.kind === 'unknown');
  return {
    name,
    signature: {
      parameters: checked.parameters.map(({ name, type, hasDefault }) => ({
        name,
        type: declarable(type),
        ...(hasDefault && { hasDefault }),
      })),
      block: checked.takesBlock,
      returns: declarable(checked.returns),
      async: isAsync,
      ...(reachesQuery && { queries: true }),
    },
    unknown: lostParameter ? 'everything' : lostResult ? 'result' : 'nothing',
    code: isSound ? code : null,
    requires: messages.length > 0 ? [...requires, featureRequirement('messages')] : requires,
    messages: messages.length > 0 ? messages : undefined,
    assets: assets.length > 0 ? assets : undefined,
    diagnostics,
    outline: isSound && escape ? outline(checked) : null,
  };
}
