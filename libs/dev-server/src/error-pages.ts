// The error pages that an author sees. They show sources, so only `--watch` uses them.

import { type SourceLocation, SamovarError, messageOf } from '@samovar/common';
import { type Fault, escapeHtml, templateFile } from '@samovar/runtime';
import { readFileSync } from 'node:fs';
import type { Finding, Snapshot } from '@samovar/publishing';
import { placeOf } from '@samovar/compile-service';
import { page } from '@samovar/http';

const CODE = /\.[mc]?[jt]s$/;
const CONTEXT_LINES = 2;
const MAX_EXCERPTS = 5;
const MAX_LINE_LENGTH = 200;
const FOOTER = '<p><small>This page reloads when you save.</small></p>';

export function compileErrorPage(errors: readonly Finding[]): string {
  return page('This page does not compile', errors.map(errorSection).join('\n') + FOOTER);
}

/** @param errors the site's compile errors, shown when a fault has no frames: an action's template may have failed to compile */
export function faultPage(fault: Fault, sources: Snapshot | undefined, errors: readonly Finding[]): string {
  const frames = fault.frames.slice(0, MAX_EXCERPTS).map(({ template, line }) => {
    const source = sources?.templates.get(template);
    const heading = `<h2>${escapeHtml(source?.file ?? templateFile(template))}:${line}</h2>`;
    return heading + (source ? `<pre>${linesAround(source.text, line)}</pre>` : '');
  });
  return page(
    'This page failed',
    [
      `<p>${escapeHtml(fault.message)}</p>`,
      ...(frames.length > 0 ? frames : errors.map(errorSection)),
      `<h2>Stack</h2><pre>${escapeHtml(fault.stack ?? '')}</pre>`,
      FOOTER,
    ].join('\n'),
  );
}

/** The page for a mistake in the configuration or in an application. */
export function siteErrorPage(error: unknown): string {
  const place = error instanceof SamovarError ? error.place : undefined;
  return page('The site cannot be loaded', `<p>${escapeHtml(messageOf(error))}</p>${codeAt(place)}${FOOTER}`);
}

/** Configuration is not shown, since a secret may be on the next line. */
function codeAt(place: SourceLocation | undefined): string {
  if (!place?.line || !CODE.test(place.file)) return '';
  try {
    return `<pre>${linesAround(readFileSync(place.file, 'utf8'), place.line)}</pre>`;
  } catch {
    return '';
  }
}

function errorSection(error: Finding): string {
  const { message, code, excerpt } = error;
  return [
    `<h2>${escapeHtml(placeOf(error))}</h2>`,
    `<p>${escapeHtml(message)} <small>${code}</small></p>`,
    excerpt && `<pre>${escapeHtml(excerpt)}</pre>`,
  ].join('');
}

function linesAround(text: string, line: number): string {
  const first = Math.max(1, line - CONTEXT_LINES);
  const width = String(line + CONTEXT_LINES).length;
  const rows = text
    .split('\n')
    .slice(first - 1, line + CONTEXT_LINES)
    .map((content, at) => {
      const row = escapeHtml(`${String(first + at).padStart(width)} | ${content.slice(0, MAX_LINE_LENGTH)}`);
      return first + at === line ? `<mark>${row}</mark>` : row;
    });
  return rows.join('\n');
}
