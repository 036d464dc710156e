- name: sound_forwards_are_quiet
  app: |
    import type { Answer, ApplicationConfig, Html } from 'samovar';
    export interface Story { title: string; image?: string }
    export enum Size { Small, Large }
    const view = (rest: Record<string, unknown>): Answer => ({ forward: 'pages/view.tea', args: { ...rest } });
    export class App {
      init(config: ApplicationConfig) {
        const story: Story = { title: 'T' };
        config.getRoutes().get('/a', async () => ({
          forward: 'pages.view',
          args: { story, all: [story], count: 2, size: Size.Large, labels: { a: 'b' }, when: new Date() },
        }));
        config.getRoutes().get('/b', () => view({ count: 1 }));
      }
      lineUp() { return { forward: 'Kane' }; }
    }
  files:
    pages/view.tea: |-
      <% template view(Story story, Story[] all, int count, Size size, Map labels, Date when, String note, int page = 1)
      story.title count size page
  set: { template.strict: true }
  path: /a
  expect: { check: none, body: T2Large1 }
- name: every_way_of_answering_is_read
  app: |
    import type { Answer, ApplicationConfig } from 'samovar';
    const NAME = 'constant';
    const signedIn = <Action>(action: Action): Action => action;
    const helper = () => ({ forward: 'helper' });
    export function typed(): Answer { return { forward: 'typed' }; }
    export class App {
      init(config: ApplicationConfig) {
        const routes = config.getRoutes();
        routes.get('/a', (request) => this.show(request.params.id));
        routes.post('/b', signedIn(() => helper()));
        routes.filter('/*', (request) => ({ forward: request.method === 'GET' ? NAME : 'other' }));
      }
      private async show(id?: string) {
        if (!id) return { forward: 'first' };
        const answer = { forward: 'second' };
        return answer;
      }
    }
  expect:
    check: warning
    says:
      [
        constant,
        other,
        helper,
        first,
        second,
        'app.ts:5:53: warning: This forward would fail: the template `typed`',
      ]
- name: arguments_are_checked_as_in_a_call
  app: |
    import type { Answer } from 'samovar';
    export interface Story { title: string }
    export const answers: Answer[] = [
      { forward: 'view' },
      { forward: 'view', args: { count: '2' } },
      { forward: 'view', args: { count: 2, story: { name: 'x' } } },
      { forward: 'view', args: { count: 2, tags: [1] } },
      { forward: 'view', args: { count: 2, stroy: null } },
      { forward: 'frame' },
    ];
    export class App {}
  files:
    view.tea: <% template view(int count, Story story, String[] tags) count
    frame.tea: <% template frame() { ... } ...
  expect:
    check: warning
    says:
      - 'needs `int` for `count`. '
      - 'needs `int` for `count`, not `string`'
      - 'needs `Story` for `story`, not `{ name: string; }`'
      - 'needs `String[]` for `tags`, not `number[]`'
      - 'Did you mean `story`?'
      - needs a block
- name: untyped_applications_are_read_too
  files:
    WEB-INF/shop.js: |
      export class Shop {
        init(config) { config.getRoutes().get('/a', () => ({ forward: 'gone' })); }
      }
  set: { applications.Shop.class: './WEB-INF/shop.js#Shop' }
  expect: { check: warning, says: 'shop.js:2:' }
- name: strict_tests_the_exact_type
  app: |
    export class App { pair(): [string, boolean] { return ['k', false]; } }
  page: |-
    <% template p() pair()[1] ? 'yes' : 'no'
  set: { template.strict: true }
  expect: { check: none, body: 'no' }
- name: a_type_that_unfolds_for_ever_is_named
  app: |
    type Wide<T> = { [Key in 'a' | 'b' | 'c' | 'd' | 'e' | 'f']: Wide<[T, Key]> };
    export const endless = {} as Wide<string>;
    export class App { name() { return { first: 'Ada' }; } }
  page: <% template p() name().first
  expect: { check: warning, says: '"endless" leads to more types', body: Ada }
