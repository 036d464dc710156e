import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Activation, Outcome } from '../api';

const ACTIONS = ['publish', 'canary', 'promote', 'rollback'] as const;
const RESULTS = ['done', 'unchanged', 'refused', 'compile-failed', 'error'] as const;
const SECONDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60];

/** Counts what staging has done. Every series starts at 0, so that `increase()` sees its first event. */
@Injectable()
export class StagingMetrics {
  private readonly compiles: Histogram<'result'>;
  private readonly propagation: Histogram;
  private readonly changes: Counter<'action' | 'result'>;
  private readonly refusals: Counter;
  private readonly wasRefused: Gauge;

  constructor(registry: Registry) {
    const registers = [registry];
    this.compiles = new Histogram({
      name: 'samovar_compile_duration_seconds',
      help: 'From reading the sources to having a release.',
      labelNames: ['result'],
      buckets: SECONDS,
      registers,
    });
    this.propagation = new Histogram({
      name: 'samovar_propagation_duration_seconds',
      help: 'From offering a release to the last edge serving it, or to the deadline.',
      buckets: SECONDS,
      registers,
    });
    this.changes = new Counter({
      name: 'samovar_publishes_total',
      help: 'Requests to change what the fleet serves.',
      labelNames: ['action', 'result'],
      registers,
    });
    this.refusals = new Counter({
      name: 'samovar_publish_refusals_total',
      help: 'Edges that have refused a release on offer.',
      registers,
    });
    this.wasRefused = new Gauge({
      name: 'samovar_last_publish_refused',
      help: '1 from a change that an edge refused until the next that is done.',
      registers,
    });
    for (const result of ['ok', 'failed']) this.compiles.zero({ result });
    for (const action of ACTIONS) for (const result of RESULTS) this.changes.inc({ action, result }, 0);
  }

  countCompile(ok: boolean, millis: number): void {
    this.compiles.observe({ result: ok ? 'ok' : 'failed' }, millis / 1000);
  }

  countPropagation(millis: number): void {
    this.propagation.observe(millis / 1000);
  }

  countChange(action: Activation['action'], result: Outcome['result'] | 'error'): void {
    this.changes.inc({ action, result });
    if (result === 'refused' || result === 'done') this.wasRefused.set(Number(result === 'refused'));
  }

  countRefusals(edges: number): void {
    this.refusals.inc(edges);
  }
}
