import type { EdgeStatus, FleetStatus } from '../api';
import { edgesNeeded } from '../guards/required-edges';

const NEARLY_FULL = 0.9;

interface Facts extends Omit<FleetStatus, 'problems'> {
  readonly isAnnounced: boolean;
  readonly isRecordBehind: boolean;
  readonly quorum: string | undefined;
  /** The edges' forwards that the live release cannot satisfy. */
  readonly forwardProblems: readonly string[];
}

/** Lists all that keeps the cluster from being healthy, the likeliest cause first. */
export function problemsOf(facts: Facts): string[] {
  return [
    redisProblem(facts),
    releaseProblem(facts),
    ...edgeProblems(facts),
    ...facts.forwardProblems,
  ].filter((problem) => problem !== null);
}

function redisProblem({ connected, redisMemory }: Facts): string | null {
  if (!connected) return 'staging cannot reach Redis, so the edges are shown as last heard of';
  const share = redisMemory?.maxBytes ? redisMemory.usedBytes / redisMemory.maxBytes : 0;
  if (share >= 1) return 'Redis is full, so publishes and new sessions fail. A rollback still works';
  return share >= NEARLY_FULL ? `Redis is ${Math.floor(share * 100)}% full` : null;
}

function releaseProblem({ live, isAnnounced, isRecordBehind }: Facts): string | null {
  if (isRecordBehind)
    return "staging's data folder lacks the latest changes, so its history is out of date. Publish the whole site";
  if (live === null) return 'nothing has been published';
  return isAnnounced
    ? null
    : 'the latest change is recorded, but staging has not been able to write it to Redis';
}

function edgeProblems({ edges, quorum = '0' }: Facts): string[] {
  if (edges.length === 0) return ['no edge is running'];
  const countOf = (wanted: EdgeStatus['health']): number =>
    edges.filter(({ health }) => health === wanted).length;
  const problems = (['silent', 'refusing', 'behind'] as const)
    .filter((health) => countOf(health) > 0)
    .map(
      (health) =>
        `${countOf(health)} of ${edges.length} edges ${countOf(health) === 1 ? 'is' : 'are'} ${health}`,
    );
  const needed = edgesNeeded(quorum, edges.length);
  if (edges.length < needed)
    problems.push(`staging.requireEdges asks for ${needed} edges, but only ${edges.length} can be found`);
  return problems;
}
