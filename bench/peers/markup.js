// The benchmark pages for engines whose templates are HTML with tags in it. Each is written out
// in one piece, with the layout and the card inlined: that is every peer's fastest form.

/**
 * @typedef {object} Syntax
 * @property {(field: string) => string} text An escaped field of the product `p`.
 * @property {(field: string) => string} [attribute] The same inside a quoted attribute, if it differs.
 * @property {(field: string) => string} number
 * @property {string} rating
 * @property {string} parity A `class` attribute of `even` or `odd`.
 * @property {(body: string) => string} each
 * @property {(then: string, otherwise: string) => string} inStock
 */

const frame = (title, body) => `<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title>${title}</title><link rel="stylesheet" href="/site.css"></head>
<body>
<nav><a href="/">Home</a> <a href="/table">Stock</a> <a href="/shop">Shop</a></nav>
<main>${body}</main>
<footer>Tea, shipped daily — © the shop</footer>
</body>
</html>`;

/** @param {Syntax} syntax */
function pages({ text, attribute = text, number, rating, parity, each, inStock }) {
  const row = `<tr ${parity}><td>${number('id')}</td><td><a href="/tea/${attribute('slug')}">${text('name')}</a></td><td>${text('blurb')}</td><td>${rating}</td>${inStock(`<td>${number('stock')}</td>`, '<td class="out">sold out</td>')}</tr>\n`;
  const card = `<article class="card card--product grid__cell grid__cell--third" itemscope itemtype="https://schema.org/Product">
  <header class="card__header">
    <a class="card__link" href="/tea/${attribute('slug')}"><img class="card__image" src="/images/${attribute('slug')}.jpg" alt="${attribute('name')}" width="320" height="240" loading="lazy" decoding="async"></a>
    <h2 class="card__title" itemprop="name">${text('name')}</h2>
  </header>
  <p class="card__text" itemprop="description">${text('blurb')}</p>
  <ul class="card__facts list list--plain">
    <li class="list__item"><span class="icon icon--leaf" aria-hidden="true"></span> Picked by hand</li>
    <li class="list__item"><span class="icon icon--truck" aria-hidden="true"></span> Ships in 1–2 days</li>
    <li class="list__item"><span class="icon icon--return" aria-hidden="true"></span> Free returns</li>
  </ul>
  <footer class="card__footer">${inStock('<button class="button button--primary" type="button">Add to basket</button>', '<span class="badge badge--muted">Sold out</span>')}</footer>
</article>`;
  return { table: frame('Stock', `<table>\n${each(row)}</table>`), shop: frame('Shop', each(card)) };
}

module.exports = { pages };
