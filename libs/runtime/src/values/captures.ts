import { Fragment, Literal, Markup, type Text, join, leavesOf, textOf } from './markup';

/**
 * The blocks that one render has captured. A function gets its arguments as bare strings, so this is how `raw`
 * learns that its text is a captured block, whose data must still be escaped.
 */
export class Captures {
  private readonly byTrimmedText = new Map<string, Fragment>();
  /** Most pages never call `raw`, so a capture is only indexed when one does. */
  private unindexed: Fragment[] = [];

  /** Makes what a block printed a fragment, and remembers it. */
  add(printed: Text): Text {
    const fragment = Markup.fragment(printed);
    if (fragment instanceof Fragment && !(fragment.source instanceof Literal)) this.unindexed.push(fragment);
    return fragment;
  }

  /** The captured block that has this text, trimmed or not. */
  find(text: string): Text | undefined {
    for (const fragment of this.unindexed) this.byTrimmedText.set(fragment.text.trim(), fragment);
    this.unindexed = [];
    const core = text.trim();
    const found = core === '' ? undefined : this.byTrimmedText.get(core);
    if (!found || found.text === text) return found;
    const [start, foundStart] = [text.indexOf(core), found.text.indexOf(core)];
    const parts = [
      new Literal(text.slice(0, start)),
      slice(found, foundStart, foundStart + core.length),
      new Literal(text.slice(start + core.length)),
    ];
    return Markup.fragment(parts.reduce(join));
  }
}

function slice(text: Text, start: number, end: number): Text {
  let result: Text = new Literal('');
  let position = 0;
  for (const leaf of leavesOf(text)) {
    const whole = textOf(leaf);
    const kept = whole.slice(Math.max(0, start - position), Math.max(0, end - position));
    position += whole.length;

    result = join(result, kept === whole ? leaf : leaf instanceof Literal ? new Literal(kept) : kept);
  }
  return result;
}
