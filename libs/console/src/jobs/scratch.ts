import type { Preview } from '@samovar/publishing';
import { templateFile } from '@samovar/runtime';
import { findingsOf } from '../code/findings';
import type { ScratchRun } from '../views/jobs';

/** Snippets are compiled in this folder, so that one cannot replace a template of the site. */
const FOLDER = 'scratchpad';
const HEADER = /^<%[^%]*?\btemplate\s+([\p{L}_][\p{L}\p{N}_$]*)\s*\(/u;

/** Runs bare code, text with tags in it, or a whole template, beside the live release's templates. */
export async function runSnippet(snippet: string, preview: Preview): Promise<ScratchRun> {
  const { name, source } = templateOf(snippet);
  const { diagnostics, release } = await preview.scratch(name, source);
  const started = performance.now();
  const page = await release?.render(name, undefined, { bindParameters: true });
  const millis = performance.now() - started;
  const fault = page?.fault?.stack ?? null;
  const output = page && !fault ? page.body.toString() : '';
  const findings = findingsOf(diagnostics, (file) => (file === templateFile(name) ? source : undefined));
  return { findings, status: page?.status ?? null, output, fault, millis };
}

/** A header is added on the first line, so that line numbers stay the snippet's. */
function templateOf(snippet: string): { name: string; source: string } {
  const text = snippet.replace(/\r\n?/g, '\n');
  const own = HEADER.exec(text.trimStart())?.[1];
  if (own) return { name: `${FOLDER}.${own}`, source: text.trimStart() };
  const opening = text.indexOf('<%');
  const startsInText = opening >= 0 && !text.slice(0, opening).includes('%>');
  return { name: `${FOLDER}.snippet`, source: `<% template snippet() ${startsInText ? '%>' : ''}${text}` };
}
