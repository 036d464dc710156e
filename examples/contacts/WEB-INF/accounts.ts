import type { Answer, Application, ApplicationConfig, ApplicationRequest, Sql, int } from 'samovar';
import { openDatabase } from './database';
import { type Problems, field } from './forms';
import { hashPassword, isPassword } from './passwords';

export interface User {
  id: int;
  name: string;
}

/** Registering, logging in and out, and keeping strangers out of `/contacts`. */
export class Accounts implements Application {
  private sql!: Sql;

  async init(config: ApplicationConfig): Promise<void> {
    this.sql = await openDatabase(config);
    const routes = config.getRoutes();
    routes.get('/register', () => form('register'));
    routes.post('/register', (request) => this.register(request));
    routes.get('/login', () => form('login'));
    routes.post('/login', (request) => this.logIn(request));
    routes.post('/logout', async (request) => {
      (await request.getSession()).invalidate();
      return { redirect: '/login' };
    });

    routes.filter('/contacts/*', async (request, response, next) => {
      const user = (await request.getSession(false))?.getAttribute<User>('user');
      if (!user) return { redirect: '/login' };
      request.setAttribute('user', user);
      request.setRemoteUser(user.name);
      response.setHeader('Cache-Control', 'no-store');
      return next();
    });
  }

  private async register(request: ApplicationRequest): Promise<Answer> {
    const { name, password } = credentials(request);
    const problems: Problems = new Map();
    if (!/^[\p{L}\p{N}_.@+-]{3,60}$/u.test(name))
      problems.set('username', 'Use 3 to 60 letters or digits, with no spaces.');
    if (password.length < 8) problems.set('password', 'Use at least 8 characters.');
    if (problems.size > 0) return form('register', name, problems);

    const user = await this.sql.first<User>`
      INSERT INTO users (name, password) VALUES (${name}, ${await hashPassword(password)})
      ON CONFLICT (name) DO NOTHING RETURNING id, name`;
    return user
      ? enter(request, user)
      : form('register', name, problems.set('username', 'That name is taken.'));
  }

  private async logIn(request: ApplicationRequest): Promise<Answer> {
    const { name, password } = credentials(request);
    const user = await this.sql.first<User & { password: string }>`SELECT * FROM users WHERE name = ${name}`;
    if ((await isPassword(password, user?.password)) && user) return enter(request, user);
    return form('login', name, new Map([['password', 'Wrong name or password.']]));
  }
}

function credentials(request: ApplicationRequest): { name: string; password: string } {
  return { name: field(request, 'username').toLowerCase(), password: request.getParameter('password') ?? '' };
}

function form(view: string, name = '', problems: Problems = new Map()): Answer {
  return { forward: `views.${view}`, args: { name, problems }, status: problems.size > 0 ? 422 : 200 };
}

async function enter(request: ApplicationRequest, { id, name }: User): Promise<Answer> {
  const session = await request.getSession();
  // An id that someone learned before the log-in must be worthless after it.
  session.changeId();
  session.setAttribute('user', { id, name });
  return { redirect: '/contacts' };
}
