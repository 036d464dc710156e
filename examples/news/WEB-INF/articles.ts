import path from 'node:path';
import MarkdownIt from 'markdown-it';
import { type ApplicationRequest, Html, type ReleaseFiles } from 'samovar';
import { parse as parseYaml } from 'yaml';
import { z } from 'zod';
import { LANGUAGES, type Language, languageOf } from './languages';

export const SECTIONS = ['news', 'sport', 'culture'] as const;
export type Section = (typeof SECTIONS)[number];

const FrontMatter = z.object({
  title: z.string(),
  summary: z.string(),
  section: z.enum(SECTIONS),
  published: z.coerce.date(),
  /** What the article's picture shows. */
  picture: z.string(),
});

export interface Article extends z.infer<typeof FrontMatter> {
  /** The name of its file and of its picture, which is the same in every language. */
  slug: string;
  /** Its address, after the language. */
  path: string;
  body: Html;
}

/** Raw HTML is off and links to scripts are refused, so what this renders can be trusted as `Html`. */
const markdown = new MarkdownIt({ html: false });

/** Each release has its own files object, so a publish brings new articles and frees the old. */
const byRelease = new WeakMap<ReleaseFiles, Map<Language, Article[]>>();

/** The articles of the release that a request runs on, newest first. */
export function articlesOf(request: ApplicationRequest, language = languageOf(request)): Article[] {
  const files = request.getReleaseFiles();
  let articles = byRelease.get(files);
  if (!articles) {
    articles = new Map(LANGUAGES.map((each) => [each, readFolder(files, `articles/${each}`)]));
    byRelease.set(files, articles);
  }
  return articles.get(language) ?? [];
}

export function findArticle(request: ApplicationRequest, section: string, slug: string): Article | undefined {
  return articlesOf(request).find((article) => article.section === section && article.slug === slug);
}

function readFolder(files: ReleaseFiles, folder: string): Article[] {
  return files
    .list(folder)
    .filter((file) => file.endsWith('.md'))
    .map((file) => parseArticle(file, files.read(file) ?? ''))
    .sort((a, b) => b.published.getTime() - a.published.getTime());
}

function parseArticle(file: string, source: string): Article {
  const [, head = '', text = ''] = /^---\r?\n(.*?)\r?\n---\r?\n(.*)$/s.exec(source) ?? [];
  const { data, error } = FrontMatter.safeParse(parseYaml(head));
  if (error) throw new Error(`${file} has wrong front matter:\n${z.prettifyError(error)}`);
  const slug = path.basename(file, '.md');
  return { ...data, slug, path: `/${data.section}/${slug}`, body: new Html(markdown.render(text)) };
}
