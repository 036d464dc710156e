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
- name: a_message_cannot_end_an_attribute_or_a_string
  files: &quoting
    WEB-INF/messages/en.json: |-
      { "ask": "Drop l'article \"{name}\", Q&amp;A?\nSure", "bold": "Hi <b>{name}</b>" }
  page: |-
    <% template p(String s) ask = message('ask', ##('name': s))
    %><a title="<% ask %>" alt='<% ask %>' onclick="'<% ask %>'" href="/x?q=<% ask %>&n=1">
    <script>result = ['<% ask %>', "<% ask %>", `<% ask %>`, '<% message('bold', ##('name': s)) %>']</script>
  query: { s: <i> }
  expect:
    attribute: { title: &asked "Drop l'article \"<i>\", Q&A?\nSure", alt: *asked }
    code: { onclick: *asked }
    link: { in: href, query: { q: *asked, n: '1' } }
    script: [*asked, *asked, *asked, 'Hi <b>&lt;i&gt;</b>']
- name: a_message_is_one_field_of_csv
  files: *quoting
  set: { template.strict: true }
  page: |-
    <% template p(String s) message('ask', ##('name': s)) ',' 1 '\n' setContentType('text/csv')
  query: { s: <i> }
  expect: { csv: [[*asked, '1']] }
- name: a_message_is_one_value_of_json
  files: *quoting
  set: { template.strict: true }
  page: |-
    <% template p(String s) setContentType('application/json') ask = message('ask', ##('name': s))
    %>["<% ask %>", <% ask %>]
  query: { s: <i> }
  expect: { json: [*asked, *asked] }
- name: a_message_with_tags_is_a_value_in_a_feed
  files: *quoting
  page: |-
    <% template p(String s) setContentType('application/rss+xml')
    %><description><% message('bold', ##('name': s)) %></description>
  query: { s: <i> }
  expect: { xml: 'Hi <b>&lt;i&gt;</b>' }
- name: raw_leaves_the_arguments_of_a_message_escaped
  files: *quoting
  page: |-
    <% template p(String s) raw(message('bold', ##('name': s)))
  query: { s: <i> }
  expect: { body: 'Hi <b>&lt;i&gt;</b>' }
