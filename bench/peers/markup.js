// The benchmark pages for engines whose templates are HTML with tags in it. Each is written out
// in one piece, with the layout and the card inlined: that is every peer's fastest form.

/**
 * How an engine writes each construct. A path starts at a loop's variable, or at `it`, the page's data.
 * @typedef {object} Syntax
 * @property {(path: string) => string} text An escaped value.
 * @property {(path: string) => string} number A value that needs no escaping.
 * @property {(helper: string, path: string) => string} format What one of helpers.js makes of a value, unescaped.
 * @property {(name: string, path: string, body: string) => string} each
 * @property {(path: string, then: string, otherwise: string) => string} ifPositive
 */

const shopFrame = (title, body) => `<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title>${title}</title><link rel="stylesheet" href="/site.css"></head>
<body>
<nav><a href="/">Home</a> <a href="/table">Stock</a> <a href="/shop">Shop</a></nav>
<main>${body}</main>
<footer>Tea, shipped daily — © the shop</footer>
</body>
</html>`;

const newsFrame = (lang, title, body) => `<!DOCTYPE html>
<html lang="${lang}">
<head><meta charset="utf-8"><title>${title}</title><link rel="stylesheet" href="/site.css"></head>
<body>
<nav class="masthead"><a href="/front?lang=${lang}">The Harbour Post</a></nav>
<main>${body}</main>
</body>
</html>`;

/** @param {Syntax} syntax */
function shopPages({ text, number, format, each, ifPositive }) {
  const row = `<tr class="${format('parity', 'p.id')}"><td>${number('p.id')}</td><td><a href="/tea/${text('p.slug')}">${text('p.name')}</a></td><td>${text('p.blurb')}</td><td>${format('fixed', 'p.rating')}</td>${ifPositive('p.stock', `<td>${number('p.stock')}</td>`, '<td class="out">sold out</td>')}</tr>\n`;
  const card = `<article class="card card--product grid__cell grid__cell--third" itemscope itemtype="https://schema.org/Product">
  <header class="card__header">
    <a class="card__link" href="/tea/${text('p.slug')}"><img class="card__image" src="/images/${text('p.slug')}.jpg" alt="${text('p.name')}" width="320" height="240" loading="lazy" decoding="async"></a>
    <h2 class="card__title" itemprop="name">${text('p.name')}</h2>
  </header>
  <p class="card__text" itemprop="description">${text('p.blurb')}</p>
  <ul class="card__facts list list--plain">
    <li class="list__item"><span class="icon icon--leaf" aria-hidden="true"></span> Picked by hand</li>
    <li class="list__item"><span class="icon icon--truck" aria-hidden="true"></span> Ships in 1–2 days</li>
    <li class="list__item"><span class="icon icon--return" aria-hidden="true"></span> Free returns</li>
  </ul>
  <footer class="card__footer">${ifPositive('p.stock', '<button class="button button--primary" type="button">Add to basket</button>', '<span class="badge badge--muted">Sold out</span>')}</footer>
</article>`;
  return {
    hello: `<p>Hello, ${text('it.name')}!</p>`,
    table: shopFrame('Stock', `<table>\n${each('p', 'it.products', row)}</table>`),
    shop: shopFrame('Shop', each('p', 'it.products', card)),
  };
}

/** @param {Syntax} syntax */
function newsPages({ text, number, format, each }) {
  const teaser = `<article class="teaser teaser--wide" itemscope itemtype="https://schema.org/NewsArticle">
  <h2 class="teaser__title"><a href="/story/${number('s.id')}" title="${text('s.title')}">${text('s.title')}</a></h2>
  <p class="teaser__summary" itemprop="description">${text('s.summary')}</p>
  <footer class="teaser__meta"><span class="byline">${text('s.author')}</span> <time>${format('moment', 's.published')}</time>
    <a class="tag" href="/search?tag=${format('query', 's.tag')}">${text('s.tag')}</a>
    <span class="readers">${format('grouped', 's.readers')}</span></footer>
</article>`;
  const story = `<h1>${text('it.story.title')}</h1>
${each('paragraph', 'it.story.paragraphs', `<p class="story__text">${text('paragraph')}</p>\n`)}<ol class="comments">
${each('comment', 'it.story.comments', `<li class="comment"><p>${text('comment')}</p></li>\n`)}</ol>`;
  return {
    front: newsFrame(text('it.lang'), 'The Harbour Post', each('s', 'it.stories', teaser)),
    article: newsFrame(text('it.lang'), text('it.story.title'), story),
  };
}

const pages = (syntax) => ({ ...shopPages(syntax), ...newsPages(syntax) });

module.exports = { pages };
