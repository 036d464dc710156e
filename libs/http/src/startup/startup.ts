import type { StartStep } from '@samovar/host';

const STAGES = ['configuration', 'plugins', 'applications', 'templates'] as const;

export type Stage = (typeof STAGES)[number];

/** One entry of `/system/status.json`, in TeaServlet's format. */
export interface StageStatus {
  readonly id: number;
  readonly state: 'waiting' | 'active' | 'valid';
  readonly progress: boolean;
  readonly text: string;
  readonly name: Stage;
  readonly status?: {
    readonly count: number;
    readonly index: number;
    readonly percent: number;
    readonly current?: { readonly name: string };
  };
}

interface CompileProgress {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

interface Step extends Pick<StartStep, 'index' | 'count'> {
  readonly name?: string;
}

/** Tracks a server's start-up. The configuration stage is always done, since it precedes opening the port. */
export class Startup {
  phase: 'starting' | 'running' | 'failed' = 'starting';
  /** Whether the start waits for another staging's lease to end. */
  isStandby = false;
  /** The error that start-up failed with. */
  error: unknown;
  /** Resolves when the server is running, has failed, or is told to stop. */
  readonly settled: Promise<void>;

  private stage: Stage = 'plugins';
  private readonly steps = new Map<Stage, Step>();
  private settle!: () => void;
  private isStopping = false;

  constructor() {
    this.settled = new Promise((resolve) => (this.settle = resolve));
  }

  get isSettled(): boolean {
    return this.phase !== 'starting' || this.isStopping;
  }

  get whyNotReady(): string | null {
    if (this.isStopping) return 'stopping';
    if (this.isStandby) return 'standby';
    return this.phase === 'running' ? null : this.phase;
  }

  reach(stage: Stage, step?: Step): void {
    this.stage = stage;
    if (step) this.steps.set(stage, step);
  }

  /** Templates compile while the applications start, so this does not change the stage. */
  readonly onCompiling = ({ stage, done, total }: CompileProgress): void => {
    if (stage === 'compiling') this.steps.set('templates', { index: done, count: total });
  };

  markStopping(): void {
    this.isStopping = true;
    this.settle();
  }

  /** Runs the work of starting, and notes how it ends. */
  async track(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.phase = 'running';
    } catch (error) {
      this.phase = 'failed';
      this.error = error;
      throw error;
    } finally {
      this.settle();
    }
  }

  statuses(): StageStatus[] {
    const reached = this.phase === 'running' ? STAGES.length : STAGES.indexOf(this.stage);
    return STAGES.map((name, at) => {
      const state = at < reached ? 'valid' : at === reached ? 'active' : 'waiting';
      const status = name === 'configuration' ? undefined : this.countsOf(name, state);
      return { id: at + 1, state, progress: state === 'active', text: `Loading ${name}...`, name, status };
    });
  }

  private countsOf(stage: Stage, state: StageStatus['state']): StageStatus['status'] {
    const isReset = stage === 'templates' && state === 'valid';
    const step = (isReset ? undefined : this.steps.get(stage)) ?? { index: 0, count: 0 };
    const { count } = step;
    const index = state === 'valid' ? count : step.index;
    const current = state === 'active' && step.name !== undefined ? { name: step.name } : undefined;
    return { count, index, percent: count === 0 ? 0 : index / count, current };
  }
}
