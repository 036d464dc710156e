import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { parseAllDocuments } from 'yaml';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import { findProgram } from '@samovar/testing/programs';
import { REPOSITORY } from './compose-file';

const kubectl = findProgram('kubectl', { brew: 'kubernetes-cli' });

/** Builds an overlay of deploy/kubernetes, with these further components, and gives its objects. */
export async function kustomize(overlay: string, components: string[] = []) {
  const folder = folderWith();
  const pathTo = (name: string) => path.relative(folder, path.join(REPOSITORY, 'deploy/kubernetes', name));

  // Google's kubectl asks the current cluster for its version before any command. That must not be a real one.
  const cluster = http.createServer((_request, response) => response.writeHead(404).end());
  await once(cluster.listen(0, '127.0.0.1'), 'listening');
  const server = `http://127.0.0.1:${(cluster.address() as AddressInfo).port}`;
  writeFiles(folder, {
    'kustomization.yaml': JSON.stringify({
      namespace: 'samovar',
      resources: [pathTo(overlay)],
      components: components.map(pathTo),
    }),
    kubeconfig: JSON.stringify({
      'current-context': 'none',
      contexts: [{ name: 'none', context: { cluster: 'none' } }],
      clusters: [{ name: 'none', cluster: { server } }],
    }),
  });

  const env = { ...kubectl.env, HOME: folder, KUBECONFIG: path.join(folder, 'kubeconfig') };
  const { code, stdout, stderr } = await new Running(kubectl.command, ['kustomize', folder], { env }).exited;
  cluster.close();
  if (code !== 0)
    throw new Error(`kubectl, which must be 1.27 or later, cannot build ${overlay}:\n${stderr}`);
  return new Manifests(parseAllDocuments(stdout).map((document) => document.toJS()));
}

export class Manifests {
  constructor(readonly objects) {}

  all(kind: string) {
    return this.objects.filter((object) => object.kind === kind);
  }

  get(kind: string, name: string) {
    const found = this.all(kind).find(({ metadata }) => metadata.name === name);
    if (!found) throw new Error(`there is no ${kind} named ${name}`);
    return found;
  }

  /** The names of the Deployments whose pods have all these labels. */
  selectedBy(labels: Record<string, string>): string[] {
    return this.all('Deployment')
      .filter(({ spec }) =>
        Object.entries(labels).every(([name, value]) => spec.template.metadata.labels[name] === value),
      )
      .map(({ metadata }) => metadata.name);
  }

  /** Each pod here has one container. */
  containerOf(deployment: string) {
    return this.get('Deployment', deployment).spec.template.spec.containers[0];
  }

  portOf(deployment: string, name: string): number {
    return this.containerOf(deployment).ports.find((port) => port.name === name).containerPort;
  }
}
