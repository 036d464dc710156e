// Constant requests for a page that shows which release made each part of it.

import assert from 'node:assert/strict';
import http from 'node:http';
import { onCleanUp } from './cleanup';
import type { Files } from './folders';
import { eventually } from './waiting';

const VISITORS_PER_EDGE = 2;
const PATIENCE_MILLIS = 20_000;

/** A request spends most of its time between two parts of the page, so a switch nearly always falls there. */
const APPLICATION = {
  'WEB-INF/teaservlet.properties': 'applications.Slow.class = ./slow.ts#Slow\n',
  'WEB-INF/slow.ts': `export class Slow {
    linger(): Promise<void> {
      return new Promise((resolve) => setTimeout(resolve, 40));
    }
  }`,
};

/** The three templates of `/page`, each of which prints `version`. */
export function pageAt(version: number): Files {
  return {
    'page.tea': `<% template page() call head(); %>page ${version},<% linger(); call foot() %>`,
    'head.tea': `<% template head() %>head ${version},`,
    'foot.tea': `<% template foot() %>foot ${version}`,
  };
}

/** A site for `Visitors`, at version 1. */
export const VISITED_SITE: Files = { ...APPLICATION, ...pageAt(1) };

interface Edge {
  readonly url: string;
}

/** Asks each edge for `/page` again and again, until the test file ends, and notes whatever is wrong. */
export class Visitors {
  /** Failed requests, mixed pages, and pages that belie their release header. */
  readonly problems: string[] = [];
  private readonly counts = new Map<Edge, number>();
  private readonly visits = new Map<Edge, Promise<unknown>>();
  private readonly versionsOfReleases = new Map<string, number>();
  private readonly agent = new http.Agent({ keepAlive: true });

  /** @param isOneWay an edge that goes back to a lower version is a problem too */
  constructor(
    edges: readonly Edge[],
    private readonly isOneWay = false,
  ) {
    for (const edge of edges) this.add(edge);
    onCleanUp(() => this.stop());
  }

  add(edge: Edge) {
    this.counts.set(edge, 0);
    this.visits.set(
      edge,
      Promise.all(Array.from({ length: VISITORS_PER_EDGE }, () => this.keepVisiting(edge))),
    );
  }

  /** As a load balancer does before an edge is stopped. Resolves when its last request has ended. */
  async remove(edge: Edge) {
    this.counts.delete(edge);
    await this.visits.get(edge);
  }

  /** Waits until each edge serves this version. Fails if anything has gone wrong so far. */
  async see(version: number, edges = [...this.counts.keys()]) {
    await eventually(async () => {
      if (this.problems.length > 0) return;
      const served = await Promise.all(edges.map((edge) => this.visit(edge)));
      assert.deepEqual(served, Array(edges.length).fill(version));
    });
    assert.deepEqual(this.problems, []);
  }

  /** Waits for each edge to answer this many more requests, and then does as `see`. */
  async keepSeeing(version: number, requests = 10, edges = [...this.counts.keys()]) {
    const goals = edges.map((edge) => this.counts.get(edge)! + requests);
    await eventually(() => assert(edges.every((edge, at) => this.counts.get(edge)! >= goals[at]!)));
    const served = await Promise.all(edges.map((edge) => this.visit(edge)));
    assert.deepEqual({ served, problems: this.problems }, { served: edges.map(() => version), problems: [] });
  }

  async stop() {
    await Promise.all([...this.counts.keys()].map((edge) => this.remove(edge)));
    this.agent.destroy();
  }

  private async keepVisiting(edge: Edge) {
    let latest = 0;
    while (this.counts.has(edge)) {
      const version = (await this.visit(edge)) ?? latest;
      if (this.isOneWay && version < latest)
        this.problems.push(`${edge.url}: went back from ${latest} to ${version}`);
      latest = version;
      if (this.counts.has(edge)) this.counts.set(edge, this.counts.get(edge)! + 1);
    }
  }

  private async visit(edge: Edge) {
    try {
      const { status, release, body } = await get(`${edge.url}/page`, this.agent);
      assert.equal(status, 200, `status ${status}: ${body}`);
      const version = Number(/^head (\d+),page \1,foot \1$/.exec(body)?.[1]);
      assert(version, `a mixed page: ${body}`);
      if (!this.versionsOfReleases.has(release)) this.versionsOfReleases.set(release, version);
      assert.equal(this.versionsOfReleases.get(release), version, `release ${release} also served: ${body}`);
      return version;
    } catch (error) {
      const problem = `${edge.url}: ${(error as Error).message}`;
      if (!this.problems.includes(problem)) this.problems.push(problem);
      return null;
    }
  }
}

function get(url: string, agent: http.Agent) {
  return new Promise<{ status?: number; release: string; body: string }>((resolve, reject) => {
    const signal = AbortSignal.timeout(PATIENCE_MILLIS);
    const request = http.get(url, { agent, signal }, (response) => {
      let body = '';
      response.setEncoding('utf8').on('data', (text) => (body += text));
      response.on('error', reject);
      response.on('end', () =>
        resolve({ status: response.statusCode, release: `${response.headers['x-samovar-release']}`, body }),
      );
    });
    request.on('error', reject);
  });
}
