/** A small site with an application, messages, a static file and templates that call each other. */
export const SITE = {
  'WEB-INF/teaservlet.properties': 'applications.News.class = ./news.ts#News\ntemplate.private = parts/**\n',
  'WEB-INF/news.ts': `export type Status = 'draft' | 'live';
export enum Desk { Home, Sport }
/** One article. */
export interface Story {
  /** The headline, as plain text. */
  title: string;
  status: Status;
  tags: string[];
  author: { name: string } | null;
}
export class News {
  /**
   * Finds the newest stories.
   * @param status which of them
   */
  latest(status: Status, count: number): Story[] { return []; }
  search(query: { words: string; order?: 'new' | 'old' }): Story[] { return []; }
  desk(): Desk { return Desk.Home; }
}
`,
  'WEB-INF/messages/en.json': '{\n  "home": { "greeting": "Hello, {name}" },\n  "bye": "Goodbye"\n}\n',
  'public/css/site.css': 'body { margin: 0 }',
  'parts/card.tea':
    '<% /* Shows one story. */ template card(news.Story story, int size = 2) %>\r\n<h2 class="s<% size %>">𝒯 <% story.title %></h2>\r\n',
  'index.tea': `<% template index()
foreach (story in latest('live', 3)) { call parts.card(story, size: 1) } %><hr>
`,
  'parts/list.tea':
    "<% template list() foreach (s in latest('draft', 1)) { call card(size: 3, story: s) } %><hr>\n",
};

/** A page that is not saved, with `story` in scope. */
export const draft = (body: string) =>
  `<% import news; template draft(String q) story = latest('live', 1)[0];\n${body}`;
