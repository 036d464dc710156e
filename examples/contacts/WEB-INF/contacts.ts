import type {
  ActionRequest,
  Answer,
  Application,
  ApplicationConfig,
  ApplicationRequest,
  Sql,
  int,
} from 'samovar';
import type { User } from './accounts';
import { openDatabase } from './database';
import { type Problems, field } from './forms';

export interface Contact {
  /** Null until it is saved. */
  id: int | null;
  name: string;
  email: string;
  phone: string;
}

type ContactRequest = ActionRequest<{ id: string }>;

const NOT_FOUND: Answer = { error: 404, message: 'There is no such contact.' };

/** One's own address book. Every statement names the owner, so another user's contact is simply not found. */
export class Contacts implements Application {
  private sql!: Sql;

  async init(config: ApplicationConfig): Promise<void> {
    this.sql = await openDatabase(config);
    const routes = config.getRoutes();
    routes.get('/', () => ({ redirect: '/contacts' }));
    routes.get('/contacts', (request) => this.list(request));
    routes.get('/contacts/new', () => form({ id: null, name: '', email: '', phone: '' }));
    routes.post('/contacts', (request) => this.add(request));
    routes.get('/contacts/:id', (request) => this.edit(request));
    routes.put('/contacts/:id', (request) => this.change(request));
    routes.delete('/contacts/:id', (request) => this.remove(request));
  }

  createContext(request: ApplicationRequest) {
    return {
      /** The message that the last action left for this visitor, once. */
      async takeNotice(): Promise<string | null> {
        const session = await request.getSession();
        const notice = session.getAttribute<string>('notice');
        if (notice) session.removeAttribute('notice');
        return notice;
      },

      initialOf(name: string): string {
        return [...name][0]?.toUpperCase() ?? '';
      },
    };
  }

  private async list(request: ApplicationRequest): Promise<Answer> {
    const query = field(request, 'q');
    const people = await this.sql.all<Contact>`
      SELECT id, name, email, phone FROM contacts
      WHERE owner = ${ownerOf(request)} AND strpos(lower(concat_ws(' ', name, email, phone)), lower(${query})) > 0`;
    people.sort((a, b) => a.name.localeCompare(b.name));
    return { forward: 'views.list', args: { people, query } };
  }

  private async add(request: ApplicationRequest): Promise<Answer> {
    const { contact, problems } = readContact(request, null);
    if (problems.size > 0) return form(contact, problems);
    await this.sql.run`
      INSERT INTO contacts (owner, name, email, phone)
      VALUES (${ownerOf(request)}, ${contact.name}, ${contact.email}, ${contact.phone})`;
    return done(request, `Added ${contact.name}.`);
  }

  private async edit(request: ContactRequest): Promise<Answer> {
    const contact = await this.sql.first<Contact>`
      SELECT id, name, email, phone FROM contacts WHERE id = ${idOf(request)} AND owner = ${ownerOf(request)}`;
    return contact ? form(contact) : NOT_FOUND;
  }

  private async change(request: ContactRequest): Promise<Answer> {
    const { contact, problems } = readContact(request, idOf(request));
    if (problems.size > 0) return form(contact, problems);
    const changed = await this.sql.run`
      UPDATE contacts SET name = ${contact.name}, email = ${contact.email}, phone = ${contact.phone}
      WHERE id = ${contact.id} AND owner = ${ownerOf(request)}`;
    return changed ? done(request, `Saved ${contact.name}.`) : NOT_FOUND;
  }

  private async remove(request: ContactRequest): Promise<Answer> {
    const contact = await this.sql.first<Pick<Contact, 'name'>>`
      DELETE FROM contacts WHERE id = ${idOf(request)} AND owner = ${ownerOf(request)} RETURNING name`;
    return contact ? done(request, `Deleted ${contact.name}.`) : NOT_FOUND;
  }
}

/** The filter in accounts.ts has put the user there. */
function ownerOf(request: ApplicationRequest): int {
  return request.getAttribute<User>('user')!.id;
}

/** Anything but a number is 0, which no contact has. */
function idOf({ params }: ContactRequest): int {
  return /^\d{1,9}$/.test(params.id) ? Number(params.id) : 0;
}

function readContact(request: ApplicationRequest, id: int | null): { contact: Contact; problems: Problems } {
  const [name, email, phone] = [field(request, 'name'), field(request, 'email'), field(request, 'phone')];
  const problems: Problems = new Map();
  if (!name) problems.set('name', 'Enter a name.');
  if (name.length > 100) problems.set('name', 'Use at most 100 characters.');
  if (email && !/^[^\s@]{1,64}@[^\s@]{1,190}\.[^\s@.]{2,63}$/.test(email)) {
    problems.set('email', 'Enter an address such as ada@example.com.');
  }
  if (phone && !/^\+?[\d ().-]{3,30}$/.test(phone))
    problems.set('phone', 'Enter a number such as +44 20 7946 0000.');
  return { contact: { id, name, email, phone }, problems };
}

function form(contact: Contact, problems: Problems = new Map()): Answer {
  return { forward: 'views.edit', args: { contact, problems }, status: problems.size > 0 ? 422 : 200 };
}

async function done(request: ApplicationRequest, notice: string): Promise<Answer> {
  (await request.getSession()).setAttribute('notice', notice);
  return { redirect: '/contacts' };
}
