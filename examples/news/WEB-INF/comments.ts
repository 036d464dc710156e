import type { ActionRequest, Answer, Application, ApplicationConfig } from 'samovar';
import { z } from 'zod';
import { findArticle } from './articles';
import { LANGUAGES, languageOf } from './languages';
import { Comment } from './model';
import { Service } from './service';

const NewComment = z.object({
  name: z.string().trim().min(1).max(60),
  text: z.string().trim().min(10).max(1000),
});

const CommentList = Comment.array();

/** A comment that was not taken, to show again as it was typed. */
export interface Draft {
  name: string;
  text: string;
  /** The fields that are wrong, or `service` if the comment was fine but could not be saved. */
  problems: Set<string>;
}

/** Readers' comments. The service keeps them, so that every edge shows the same ones. */
export class Comments implements Application {
  private service!: Service;

  init(config: ApplicationConfig): void {
    this.service = Service.of(config);
    for (const language of LANGUAGES) {
      config.getRoutes().post(`/${language}/:section/:slug`, (request) => this.add(request));
    }
  }

  /**
   * An article's comments from the oldest, or null while the service is away.
   * @query
   */
  getComments(slug: string): Promise<Comment[] | null> {
    return this.service.get(pathOf(slug), CommentList);
  }

  private async add(request: ActionRequest<{ section: string; slug: string }>): Promise<Answer> {
    const article = findArticle(request, request.params.section, request.params.slug);
    if (!article) return { error: 404 };

    const typed = { name: request.getParameter('name') ?? '', text: request.getParameter('text') ?? '' };
    const refuse = (status: number, problems: string[]): Answer => {
      const draft: Draft = { ...typed, problems: new Set(problems) };
      return { forward: 'views.article', args: { article, draft }, status };
    };

    const { data, error } = NewComment.safeParse(typed);
    if (error) return refuse(422, Object.keys(z.flattenError(error).fieldErrors));
    if (!(await this.service.post(pathOf(article.slug), data))) return refuse(503, ['service']);
    return { redirect: `/${languageOf(request)}${article.path}#comments` };
  }
}

function pathOf(slug: string): string {
  return `/comments?${new URLSearchParams({ article: slug })}`;
}
