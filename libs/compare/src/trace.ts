import type { Sources } from '@samovar/builder';
import { Markup, type Render } from '@samovar/runtime';

/** A statement was about to run when the page was `offset` bytes long. */
interface Mark {
  readonly offset: number;
  readonly template: string;
  readonly line: number;
  /** The markup that the statement prints, if it prints nothing else. */
  readonly markup: string | undefined;
}

/** Records which template line wrote which part of a page. The host runs it as an application. */
export class Trace {
  private render: Render | null = null;
  private marks: Mark[] = [];

  constructor(private readonly templates: Sources['templates']) {}

  /** Forgets the last page, because the next may be a static file, which makes no marks. */
  clear(): void {
    this.render = null;
    this.marks = [];
  }

  /** Called by instrumented code. */
  mark(render: Render, template: string, line: number, value: unknown): void {
    // A request's second render, for its error page, replaces the first.
    if (render !== this.render) this.clear();
    this.render = render;
    const markup = value instanceof Markup ? value.text : undefined;
    this.marks.push({ offset: render.out.size, template, line, markup });
  }

  /** The file and line that wrote the byte at `offset` of the page, which is in UTF-8. */
  originOf(page: Buffer, offset: number): string | undefined {
    // Markup that does not stand where it was marked went into a `capture`, and not into the page.
    const isInPage = ({ offset, markup = '' }: Mark): boolean =>
      page.toString('utf8', offset, offset + Buffer.byteLength(markup)) === markup;
    const mark = this.marks.findLast((each) => each.offset <= offset && isInPage(each));
    const source = mark && this.templates.get(mark.template);
    if (!source) return undefined;
    const linesDown = page.toString('utf8', mark.offset, offset).split('\n').length - 1;
    // Text outside the tags has the lines of its source, but a string with `\n` in it has only one.
    const written = mark.markup?.split('\n')[linesDown];
    const isText =
      written !== undefined && source.text.split('\n')[mark.line - 1 + linesDown]?.startsWith(written);
    return `${source.file}:${mark.line + (isText ? linesDown : 0)}`;
  }
}
