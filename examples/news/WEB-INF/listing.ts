import type { int } from 'samovar';
import type { Article } from './articles';

const PAGE_SIZE = 5;

/** One page of a list of articles. */
export interface Listing {
  articles: Article[];
  /** From 1. */
  page: int;
  pages: int;
  /** How many articles all the pages have. */
  total: int;
}

/** Gives null if there is no such page. An empty list has a first page. */
export function paginate(articles: Article[], wanted: string | null): Listing | null {
  const page = Number(wanted ?? 1);
  const pages = Math.max(1, Math.ceil(articles.length / PAGE_SIZE));
  if (!Number.isInteger(page) || page < 1 || page > pages) return null;
  return {
    articles: articles.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    page,
    pages,
    total: articles.length,
  };
}

/** The articles that hold every word of a query, whatever its case and accents. */
export function search(articles: Article[], query: string): Article[] {
  const words = fold(query).match(/[\p{L}\p{N}]+/gu);
  if (!words) return [];
  return articles.filter(({ title, summary, body }) => {
    const text = fold(`${title} ${summary} ${body.markup.replace(/<[^>]*>|&\w+;/g, ' ')}`);
    return words.every((word) => text.includes(word));
  });
}

function fold(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
