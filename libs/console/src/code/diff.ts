import type { Change, Difference, Snapshot } from '@samovar/publishing';
import { structuredPatch } from 'diff';
import { isUtf8 } from 'node:buffer';
import type { Diff, DiffLine, Line } from '../views/code';
import { size } from '../wording';
import { highlightedLines, plainLines } from './source';

/** The comparison runs on the thread that serves everything else. */
const PATIENCE_MILLIS = 200;
const LARGEST_TEXT = 512 * 1024;

export function diffOf(change: Change, difference: Difference): Diff {
  const before = bytesOf(change, difference.before);
  const after = bytesOf(change, difference.after);
  const noted = (reason: string): Diff => ({
    lines: [],
    note: `${reason}: ${size(before.length)} before, ${size(after.length)} after.`,
  });
  if ([before, after].some((bytes) => !isUtf8(bytes) || bytes.includes(0))) return noted('Not text');
  if (Math.max(before.length, after.length) > LARGEST_TEXT) return noted('Too large to compare');

  const [old, now] = [textOf(before), textOf(after)];
  const patch = structuredPatch('', '', old, now, '', '', { context: 3, timeout: PATIENCE_MILLIS });
  if (!patch) return noted('Too different to compare');
  if (patch.hunks.length === 0) return noted('No line differs');

  const linesOf: (text: string) => Line[] = change.kind === 'template' ? highlightedLines : plainLines;
  const [oldLines, newLines] = [linesOf(old), linesOf(now)];
  const lines: DiffLine[] = [];
  for (const hunk of patch.hunks) {
    if (lines.length > 0) lines.push({ kind: 'gap', before: null, after: null, pieces: [] });
    let { oldStart, newStart } = hunk;
    for (const [sign] of hunk.lines) {
      // The remark that a file does not end with a line break.
      if (sign === '\\') continue;
      const before = sign === '+' ? null : oldStart++;
      const after = sign === '-' ? null : newStart++;
      const kind = before === null ? 'added' : after === null ? 'removed' : 'same';
      const line = after === null ? oldLines[before! - 1] : newLines[after - 1];
      lines.push({ kind, before, after, pieces: line?.pieces ?? [] });
    }
  }
  return { lines, note: null };
}

/** Empty on the side that lacks it. */
function bytesOf({ kind, name }: Change, { templates, assets, files }: Snapshot): Uint8Array {
  if (kind === 'template') return Buffer.from(templates.get(name)?.text ?? '');
  return (kind === 'asset' ? assets : files).get(name)?.bytes ?? new Uint8Array();
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
}
