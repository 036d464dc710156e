- name: kept_an_application_with_its_own_message_and_Substitution
  app: |
    export class Substitution {
      constructor(readonly player: string) {}
    }
    export class App {
      message(about: unknown): string { return `own ${about}`; }
      substitution(): Substitution { return new Substitution('Bo'); }
    }
  files:
    WEB-INF/messages/en.json: '{ "hi": "Hello {{name}}", "list": [1] }'
    show.tea: <% template show(Substitution s) kept = s; kept.player
  page: |-
    <% template p() message('hi') ' ' call show(substitution())
  expect: { check: none, body: own hi Bo }
- name: a_marked_method_is_a_query
  app: |
    let running = 0;
    export class Story {
      constructor(readonly id: string) {}
      /** @query */
      async rank(): Promise<string> {
        const rank = ++running;
        await new Promise((done) => setTimeout(done, 10));
        running--;
        return `${this.id}${rank}`;
      }
    }
    export class App {
      stories(): Story[] { return ['a', 'b', 'c'].map((id) => new Story(id)); }
    }
  set: { limits.queries: 2 }
  page: |-
    <% template p() foreach (i, s in stories()) { if (i < 2) { s.rank() } }
  expect: { body: a1b2 }
- name: no_query_starts_ahead_of_a_redirect
  app: |
    import type { ApplicationRequest, ApplicationResponse } from 'samovar';
    export class App {
      createContext(_request: ApplicationRequest, response: ApplicationResponse) {
        let calls = '';
        return {
          /** @query */
          async read(key: string): Promise<string> {
            response.setHeader('X-Calls', `[${(calls += key)}]`);
            return key;
          },
        };
      }
    }
  page: |-
    <% template p() read('a') setHeader('X-Other', '1') read('b') if (read('c')) { sendRedirect('/in') } read('d')
  expect: { status: 302, headers: { x-calls: '[abc]' } }
