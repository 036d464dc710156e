// A small site with one of everything that the console shows.

export const SECRETS = {
  admin: 'the-admins-secret',
  publisher: 'the-secret-of-pat',
  viewer: 'the-secret-of-val',
  database: 'the-database-password',
};

export const menuPage = (heading: string) => `<% template index()
call layout('Menu') { %>
<h1>${heading}</h1>
<ul>
  <% foreach (tea in getTeas()) { call parts.card(tea) } %>
</ul>
<% }
`;

export const SHOP = {
  'WEB-INF/teaservlet.properties': `
    applications.Shop.class = ./shop.ts#Shop
    applications.Shop.init.password = ${SECRETS.database}
    template.private = parts/**, admin/**
    admin {
      key = enter
      value = ${SECRETS.admin}
      operators.pat.token = ${SECRETS.publisher}
      operators.pat.role = publisher
      operators.val.token = ${SECRETS.viewer}
    }`,
  'WEB-INF/shop.ts': `
    import type { AdminLinks, int } from 'samovar';

    /** Something to brew. */
    export interface Tea {
      name: string;
      /** The weight of one tin. */
      grams: int;
    }

    const TEAS: Tea[] = [{ name: 'Sencha', grams: 100 }, { name: 'Assam', grams: 250 }];

    /** What is on the shelves. */
    export class Shop {
      /** Every tea in stock. */
      getTeas(): Tea[] {
        return TEAS;
      }

      /**
       * The tea of that name, or \`null\`.
       * @param name As on its label.
       */
      findTea(name: string): Tea | null {
        return TEAS.find((tea) => tea.name === name) ?? null;
      }

      /** @deprecated Use getTeas().length. */
      countTeas(): int {
        return TEAS.length;
      }

      getAdminLinks(): AdminLinks {
        return { name: 'Shop', links: [{ title: 'Stock', template: 'admin.stock' }] };
      }
    }`,
  'public/site.css': 'h1 { color: rgb(0, 128, 0) }\n',
  'index.tea': menuPage('Our teas'),
  'layout.tea': `<% template layout(String title) { ... } %><!doctype html>
<title><% title %></title>
<link rel="stylesheet" href="/site.css">
<main><% ... %></main>
`,
  'about.tea': '<% template about() %>Since 1901\n',
  'tea.tea': "<% template tea(String name)\n'A tin of '\nfindTea(name).grams ' g'\n",
  'headers.tea': `<% template headers()
    request = getRequest()
    foreach (name in request.headers.names) { name ': ' request.headers[name] '\\n' }`,
  'parts/card.tea': '<% import shop\ntemplate card(Tea tea) %><li><% tea.name %>, <% tea.grams %> g</li>\n',
  'parts/forgotten.tea': '<% template forgotten() %>Nobody calls me\n',
  'admin/stock.tea': `<% template stock(Integer tins) %>
<p>Hello, <% getRequest().attributes['operator'] %>. <% tins ? 'Ordered ' & tins & ' tins.' : 'Nothing is ordered.' %></p>
<form method="post"><input name="tins" value="3" aria-label="Tins"> <button>Order</button></form>`,
  'admin/export.tea': "<% template export()\nsetContentType('text/csv')\n'name,grams'",
};
