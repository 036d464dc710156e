import { Compiler } from '@samovar/compiler';
import { Abort, DEFAULT_LIMITS, Program, TypeRegistry, loadTemplate } from '@samovar/runtime';
import { builtinDeclarations } from '@samovar/signatures';
import { createStandardLibrary } from '@samovar/stdlib';

// A site whose application records its calls. It can be compiled with its queries marked or not.

const classType = (name, ...args) => ({ kind: 'class', name, ...(args.length > 0 && { args }) });
const STRING = classType('java.lang.String');
const INT = { kind: 'primitive', name: 'int' };
const VOID = { kind: 'void' };
const STORY = classType('app.Story');
const listOf = (element) => classType('java.util.List', element);

function declarationsOf(isMarked: boolean) {
  const method = (name, parameters, returns, more = {}) => ({
    name,
    member: name,
    parameters: parameters.map((type, i) => ({ name: `p${i}`, type })),
    returns,
    ...more,
  });
  const fn = (name, parameters, returns, more = {}) =>
    method(name, parameters, returns, { provider: 'application:App', ...more });
  const query = isMarked ? { query: true } : {};
  const slowQuery = { ...query, async: 'always' };
  const functions = [
    fn('read', [STRING], STRING, slowQuery),
    fn('count', [STRING], INT, slowQuery),
    fn('keys', [STRING], listOf(STRING), slowQuery),
    fn('stories', [STRING], listOf(STORY), slowQuery),
    fn('summary', [listOf(STRING)], STRING, slowQuery),
    fn('broken', [STRING], STRING, slowQuery),
    fn('lookUp', [STRING], STRING, query),
    fn('write', [STRING], STRING, { async: 'always' }),
    fn('touch', [], INT),
    fn('redirect', [], VOID),
    fn('twice', [], VOID, { block: true, async: 'always' }),
  ];
  const story = {
    name: STORY.name,
    kind: 'class',
    properties: [
      { name: 'id', member: 'id', type: STRING },
      { name: 'tags', member: 'tags', type: listOf(STRING) },
    ],
    methods: [method('author', [], STRING, slowQuery), method('like', [], INT)],
  };
  const { applications, types } = builtinDeclarations();
  return { applications: [{ name: 'App', functions }, ...applications], types: [...types, story] };
}

const hashOf = (text: string) => [...text].reduce((hash, char) => (hash * 31 + char.charCodeAt(0)) % 9973, 7);

/** Every unmarked function begins a new version of the data, on which every answer depends. */
class App {
  /** Each call as `version name(arguments)`. */
  readonly calls: string[] = [];
  /** The queries that started between one answer and the next. */
  readonly waves: string[][] = [[]];
  running = 0;
  most = 0;
  private version = 0;

  constructor(
    private readonly endRequest: () => never,
    private readonly delayOf: (call: string) => number,
  ) {}

  read = (key) => this.query(`read(${key})`, (hash) => ['', 'a', 'b', '<c>'][hash % 4]);
  count = (key) => this.query(`count(${key})`, (hash) => hash % 4);
  keys = (key) => this.query(`keys(${key})`, (hash) => ['z', 'y', 'x'].slice(hash % 3));
  summary = (keys) => this.query(`summary(${keys})`, String);
  broken = (key) => this.query(`broken(${key})`, () => Promise.reject(new Error(`no ${key}`)));
  stories = (key) => this.query(`stories(${key})`, () => [1, 2].map((n) => this.story(`${key}${n}`)));
  lookUp = (key) => String(this.note(`lookUp(${key})`) % 3);
  touch = () => this.change('touch()');

  async write(key) {
    this.change(`write(${key})`);
    await new Promise(setImmediate);
    return `w${this.version}`;
  }

  redirect() {
    this.change('redirect()');
    this.endRequest();
  }

  async twice(block) {
    for (const pass of [1, 2]) {
      this.change(`twice(${pass})`);
      await block.substitute();
    }
    this.change('twice(done)');
  }

  private story(id: string) {
    const author = () => this.query(`author(${id})`, String);
    const like = () => this.change(`like(${id})`);
    return {
      id,
      author,
      like,
      get tags() {
        return ['t2', 't1'];
      },
    };
  }

  private change(call: string) {
    this.calls.push(`${++this.version} !${call}`);
    return this.version;
  }

  private note(call: string) {
    this.calls.push(`${this.version} ${call}`);
    return hashOf(`${this.version} ${call}`);
  }

  private async query(call: string, answer: (hash: number) => unknown) {
    const hash = this.note(call);
    this.waves.at(-1)!.push(call);
    this.most = Math.max(this.most, ++this.running);
    for (let turn = this.delayOf(call); turn > 0; turn--) await new Promise(setImmediate);
    this.running--;
    if (this.waves.at(-1)!.length > 0) this.waves.push([]);
    return answer(hash);
  }
}

export interface RunOptions {
  marked?: boolean;
  guardian?: boolean;
  limits?: object;
  /** How many turns of the event loop a query takes. */
  delayOf?: (call: string) => number;
}

const declarations = { marked: declarationsOf(true), unmarked: declarationsOf(false) };
const types = new TypeRegistry(declarations.marked.types);
const compilers = new Map<string, Compiler>();
const library = createStandardLibrary({ timeZone: 'UTC', locale: 'en_US' });

export function compileSite(sources: Record<string, string>, { marked = true, guardian }: RunOptions = {}) {
  const key = `${marked} ${guardian}`;
  if (!compilers.has(key))
    compilers.set(key, new Compiler(declarations[marked ? 'marked' : 'unmarked'], { guardian }));
  const entries = Object.entries(sources).map(([name, text]) => [name, { text, hash: text }] as const);
  const { templates, diagnostics } = compilers.get(key)!.compile(new Map(entries));
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(JSON.stringify([errors, sources], null, 2));
  return templates;
}

/** Runs the template `page`. */
export async function runSite(sources: Record<string, string>, options: RunOptions = {}) {
  const templates = compileSite(sources, options);
  const placeOf = (fault) => (fault instanceof Abort ? 'ended' : [fault.message, fault.frames]);
  const skipped: unknown[] = [];
  const app: App = new App(() => render.halt(new Abort()), options.delayOf ?? (() => 3));
  const program = new Program({
    templates: (name) => loadTemplate(name, templates.get(name)!.code!),
    providers: new Map([...library.providers, ['application:App', () => app]]),
    types,
    dates: library.dates,
    limits: { ...DEFAULT_LIMITS, cpuMillis: 20_000, ...options.limits },
    escape: true,
    onGuardedFault: (fault) => skipped.push(placeOf(fault)),
  });
  const render = program.start(null);
  let failure: unknown = null;
  try {
    await render.run('page');
  } catch (thrown) {
    failure = placeOf(thrown);
  }
  return { page: { body: render.out.take(true).toString(), failure, skipped }, app };
}
