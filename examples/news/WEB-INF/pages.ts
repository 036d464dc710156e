import type { Answer, Application, ApplicationConfig, ApplicationRequest, Routes } from 'samovar';
import { SECTIONS, type Section, articlesOf, findArticle } from './articles';
import { LANGUAGES, type Language } from './languages';
import { paginate, search } from './listing';

const NOT_FOUND: Answer = { error: 404 };

/** Maps addresses to views. `samovar check` compares each forward with the view's parameters. */
export class Pages implements Application {
  init(config: ApplicationConfig): void {
    const routes = config.getRoutes();
    for (const language of LANGUAGES) addEdition(routes, language);
    routes.get('/sitemap.xml', (request) => {
      const editions = new Map(LANGUAGES.map((language) => [language, articlesOf(request, language)]));
      return { forward: 'views.feeds.sitemap', args: { editions } };
    });
    routes.get('/robots.txt', () => ({ forward: 'views.feeds.robots' }));
  }

  createContext() {
    return {
      /** @query */
      getSections: (): readonly Section[] => SECTIONS,
    };
  }
}

function addEdition(routes: Routes, language: Language): void {
  routes.get(`/${language}`, (request) => ({
    forward: 'views.front',
    args: { articles: articlesOf(request) },
  }));
  routes.get(`/${language}/latest`, (request) => list(request, null));
  for (const section of SECTIONS) routes.get(`/${language}/${section}`, (request) => list(request, section));
  routes.get(`/${language}/search`, find);
  routes.get(`/${language}/:section/:slug`, (request) => {
    const article = findArticle(request, request.params.section, request.params.slug);
    return article ? { forward: 'views.article', args: { article } } : NOT_FOUND;
  });
  routes.get(`/${language}/feed.xml`, (request) => ({
    forward: 'views.feeds.atom',
    args: { articles: articlesOf(request) },
  }));

  routes.get(`/${language}/scores`, () => ({ forward: 'views.scores' }));
  routes.get(`/${language}/scores/board`, (request) => ({
    forward: 'views.parts.scoreboard',
    args: { detailed: request.getParameter('detailed') === 'true' },
  }));
  routes.get(`/${language}/scores/table.csv`, () => ({ forward: 'views.feeds.table' }));
}

function list(request: ApplicationRequest, section: Section | null): Answer {
  const articles = articlesOf(request).filter((article) => section === null || article.section === section);
  const listing = paginate(articles, request.getParameter('page'));
  return listing ? { forward: 'views.section', args: { section, listing } } : NOT_FOUND;
}

function find(request: ApplicationRequest): Answer {
  const query = request.getParameter('q')?.trim() ?? '';
  const listing = paginate(search(articlesOf(request), query), request.getParameter('page'));
  return listing ? { forward: 'views.search', args: { query, listing } } : NOT_FOUND;
}
