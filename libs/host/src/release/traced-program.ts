import { type Declarations, Program, type ProgramOptions, type Render } from '@samovar/runtime';
import type { Tracer } from '@samovar/telemetry';

/** Code that 0.1.0 compiled does not say what it waits for. */
const UNNAMED = 'wait';

/** For each provider of the site's own, the names of the spans of its asynchronous members. */
type SpanNames = ReadonlyMap<string, ReadonlyMap<string, string>>;

export type ProgramMaker = (options: ProgramOptions) => Program;

export function tracedPrograms(tracer: Tracer, declarations: Declarations): ProgramMaker {
  const names = spanNamesOf(declarations);
  return (options) => new TracedProgram(options, tracer, names);
}

function spanNamesOf({ applications }: Declarations): SpanNames {
  const names = new Map<string, Map<string, string>>();
  for (const { name, functions } of applications) {
    for (const { provider, member, async } of functions) {
      if (async !== 'always' || !provider?.startsWith('application:')) continue;
      names.set(provider, (names.get(provider) ?? new Map()).set(member, `${name}.${member}`));
    }
  }
  return names;
}

/**
 * A program whose renders give a span to everything that they wait for. Only a host with a tracer uses it, so other
 * hosts pay nothing.
 *
 * An application's function is traced where it is called. That covers queries that start early, and code of any age.
 * Anything else, such as a method of a result or `readURL`, is traced where the render waits for it.
 */
class TracedProgram extends Program {
  constructor(
    options: ProgramOptions,
    private readonly tracer: Tracer,
    private readonly names: SpanNames,
  ) {
    super(options);
  }

  override start<Host>(host: Host): Render<Host> {
    const render = super.start(host);
    const { budget } = render;
    const calls = new TracedCalls(this.tracer);
    const [use, wait] = [render.use.bind(render), budget.wait.bind(budget)];
    render.use = (provider) => {
      const names = this.names.get(provider.id);
      return names ? calls.wrap(use(provider), names) : use(provider);
    };
    budget.wait = (pending, member, asked) =>
      calls.covers(pending, asked)
        ? wait(pending)
        : this.tracer.span(member ?? UNNAMED, {}, () => wait(pending));
    return render;
  }
}

/** The calls of one render to applications. */
class TracedCalls {
  /** Queries are told apart by the object that they are asked of, so each has one wrapper. */
  private readonly wrappers = new Map<object, object>();
  private readonly promises = new WeakSet<object>();

  constructor(private readonly tracer: Tracer) {}

  wrap(owner: object, names: ReadonlyMap<string, string>): object {
    let wrapper = this.wrappers.get(owner);
    if (wrapper) return wrapper;
    // The target is empty, because a proxy must not replace the functions of a frozen one.
    wrapper = new Proxy(
      {},
      { get: (_target, member: string) => this.read(owner, member, names.get(member)) },
    );
    this.wrappers.set(owner, wrapper);
    return wrapper;
  }

  /** Whether a wait has a span already. @param asked the object whose query the render waits for */
  covers(pending: unknown, asked: object | undefined): boolean {
    return this.promises.has(pending as object) || [...this.wrappers.values()].includes(asked!);
  }

  private read(owner: object, member: string, name: string | undefined): unknown {
    const value: unknown = Reflect.get(owner, member);
    if (typeof value !== 'function') return value;
    if (name === undefined) return value.bind(owner);
    return (...args: unknown[]) => {
      const promise = this.tracer.span(name, { 'code.function.name': name }, () =>
        Promise.resolve(value.apply(owner, args)),
      );
      this.promises.add(promise);
      return promise;
    };
  }
}
