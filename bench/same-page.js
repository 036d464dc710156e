const { parse } = require('parse5');

/** A page as a browser would build it, leaving out white space between tags, which some peers strip. */
function shapeOf(node) {
  if (node.nodeName === '#text') return node.value.trim().replace(/\s+/g, ' ');
  const attributes = (node.attrs ?? []).map(({ name, value }) => `${name}=${value}`).sort();
  return `<${node.nodeName} ${attributes}>${(node.childNodes ?? []).map(shapeOf).join('')}</>`;
}

/** Fails unless every engine has made the same page. `pages` maps an engine's name to its HTML. */
function assertSamePage(label, pages) {
  const shapes = Object.entries(pages).map(([name, html]) => [name, shapeOf(parse(html))]);
  const [, expected] = shapes[0];
  for (const [name, shape] of shapes) {
    if (shape === expected) continue;
    const at = [...shape].findIndex((char, i) => char !== [...expected][i]);
    throw new Error(
      `${name} makes a different ${label} page, from: ${shape.slice(Math.max(0, at - 40), at + 80)}`,
    );
  }
}

module.exports = { assertSamePage };
