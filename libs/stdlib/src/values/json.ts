import {
  EnumConstant,
  Fault,
  Real,
  type Render,
  boxedElements,
  chunksOf,
  isDate,
  isHtml,
  isMap,
  isSet,
  scriptEscape,
} from '@samovar/runtime';
import { StringBuilder } from './string-builder';

/** What JSON allows in a string but HTML, or an older script engine, would act on. */
const UNSAFE_IN_SCRIPT = /[<>&'\u2028\u2029]/g;

/** A value as JSON that is safe inside a `<script>` element, even with escaping off. */
export function toJson(value: unknown, render: Render): string {
  const writer = new JsonWriter(render);
  writer.value(value);
  return writer.text;
}

class JsonWriter {
  text = '';
  private readonly open = new Set<object>();

  constructor(private readonly render: Render) {}

  value(value: unknown): void {
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'bigint') return this.write(String(value));
    if (typeof value === 'number' || typeof value === 'boolean' || value instanceof Real || isDate(value)) {
      return this.write(JSON.stringify(value));
    }
    if (typeof value !== 'object' || value === null) return this.write('null');
    if (value instanceof EnumConstant || value instanceof StringBuilder || isHtml(value))
      return this.string(String(value));

    if (this.open.has(value))
      throw new Fault('json cannot write a value that contains itself; pass a map of the parts you need');
    this.open.add(value);
    this.container(value);
    this.open.delete(value);
  }

  private container(value: object): void {
    const { render } = this;
    if (Array.isArray(value) || isSet(value)) {
      this.each('[]', Array.isArray(value) ? boxedElements(value) : value, (element) => this.value(element));
    } else if (isMap(value)) {
      this.each('{}', value, ([key, element]) => this.member(render.plainText(key), element));
    } else {
      this.each('{}', render.propertyNames(value), (name) =>
        this.member(name, render.readProperty(value, name)),
      );
    }
  }

  private each<T>(brackets: string, items: Iterable<T>, write: (item: T) => void): void {
    this.write(brackets.charAt(0));
    let separator = '';
    for (const item of items) {
      this.write(separator);
      write(item);
      separator = ',';
    }
    this.write(brackets.charAt(1));
  }

  private member(name: string, value: unknown): void {
    this.string(name);
    this.write(':');
    this.value(value);
  }

  private string(text: string): void {
    this.write('"');
    for (const chunk of chunksOf(text, this.render.budget)) {
      this.write(JSON.stringify(chunk).slice(1, -1).replace(UNSAFE_IN_SCRIPT, scriptEscape));
    }
    this.write('"');
  }

  private write(piece: string): void {
    this.render.budget.allowString(this.text.length + piece.length);
    this.render.budget.charge(piece.length);
    this.text += piece;
  }
}
