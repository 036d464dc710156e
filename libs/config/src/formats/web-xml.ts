import type { Entry } from './entry';
import { type XmlElement, parseXmlTree } from './xml';

/** The init parameters that a `web.xml` gives to the TeaServlet. */
export function parseWebXml(text: string, file: string): Entry[] {
  const servlets = childrenNamed(parseXmlTree(text, file), 'servlet');
  const teaServlet =
    servlets.find((servlet) => textOf(servlet, 'servlet-class').endsWith('TeaServlet')) ??
    // A lone servlet of another name is taken for a subclass.
    (servlets.length === 1 ? servlets[0] : undefined);
  if (!teaServlet) return [];

  return childrenNamed(teaServlet, 'init-param').map((parameter) => ({
    key: textOf(parameter, 'param-name'),
    value: textOf(parameter, 'param-value'),
    line: (childrenNamed(parameter, 'param-value')[0] ?? parameter).line,
  }));
}

function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

function textOf(element: XmlElement, name: string): string {
  return childrenNamed(element, name)[0]?.text ?? '';
}
