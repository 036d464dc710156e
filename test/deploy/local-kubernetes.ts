// The manifests without a cluster. A pod's command, variables, mounts and probes are those of its Deployment.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onCleanUp } from '@samovar/testing/cleanup';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';
import type { Running } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { REPOSITORY } from './compose-file';
import type { Manifests } from './kustomize';
import {
  IMAGE_ENTRYPOINT,
  IMAGE_VARIABLES,
  type LocalContainer,
  LocalNetwork,
  START_MILLIS,
} from './local-network';

/** How long a Service still sends connections to a pod that has been told to stop. */
export const ENDPOINT_LAG_MILLIS = 3000;

type ProbeKind = 'startupProbe' | 'livenessProbe' | 'readinessProbe';

export interface Pod extends LocalContainer {
  readonly name: string;
  readonly deployment: string;
  process: Running;
}

export class LocalKubernetes {
  /** Folders, by the kind and name of the Secret or the claim. */
  private readonly volumes = new Map<string, string>();
  private readonly endpoints = new Set<Pod>();
  private podCount = 0;

  private constructor(
    private readonly manifests: Manifests,
    private readonly network: LocalNetwork,
  ) {}

  static async open(manifests: Manifests) {
    return new LocalKubernetes(manifests, await LocalNetwork.open(REPOSITORY, ['redis']));
  }

  /** Creates or updates a Secret as the kubelet does: each file is a link through `..data`, which is swapped. */
  applySecret(name: string, files: Files) {
    const folder = this.volume(`Secret ${name}`);
    const version = mkdtempSync(`${folder}/..version-`);
    writeFiles(version, files);
    symlinkSync(path.basename(version), `${folder}/..data_tmp`);
    renameSync(`${folder}/..data_tmp`, `${folder}/..data`);
    for (const file of Object.keys(files)) {
      rmSync(path.join(folder, file), { force: true });
      symlinkSync(`..data/${file}`, path.join(folder, file));
    }
  }

  createPod(deployment: string) {
    const { volumes } = this.podSpecOf(deployment);
    const { volumeMounts } = this.manifests.containerOf(deployment);
    const root = folderWith();
    for (const { name, mountPath } of volumeMounts) {
      mkdirSync(path.dirname(root + mountPath), { recursive: true });
      symlinkSync(this.folderOf(volumes.find((volume) => volume.name === name)), root + mountPath);
    }
    const mountPoints = volumeMounts.map(({ mountPath }) => mountPath);
    const name = `${deployment}-${++this.podCount}`;
    return this.restart({
      name,
      deployment,
      address: this.network.addressFor(deployment),
      root,
      mountPoints,
    } as Pod);
  }

  /** Starts the pod's container, on the volumes that it had. It is out of its Service until it is ready. */
  restart(pod: Pod) {
    this.endpoints.delete(pod);
    const { command = IMAGE_ENTRYPOINT, args } = this.manifests.containerOf(pod.deployment);
    const variables = this.variablesOf(pod);
    const words = [...command, ...args].map((word) =>
      word.replace(/\$\((\w+)\)/g, (all, name) => variables[name] ?? all),
    );
    pod.process = this.network.spawn(pod, words, variables);
    return pod;
  }

  /** Gives its result. Its exit code is null if it outlasted its grace period, and was killed. */
  async deletePod(pod: Pod) {
    const { terminationGracePeriodSeconds = 30 } = this.podSpecOf(pod.deployment);
    pod.process.signal('SIGTERM');
    const killing = setTimeout(() => pod.process.signal('SIGKILL'), terminationGracePeriodSeconds * 1000);
    await sleep(ENDPOINT_LAG_MILLIS);
    this.endpoints.delete(pod);
    return pod.process.exited.finally(() => clearTimeout(killing));
  }

  exec(pod: Pod, ...command: string[]) {
    return this.network.spawn(pod, command, this.variablesOf(pod)).exited;
  }

  urlOf(pod: Pod, portName: string) {
    return this.network.url(pod.address, this.manifests.portOf(pod.deployment, portName));
  }

  async passes(pod: Pod, kind: ProbeKind) {
    const { httpGet, tcpSocket, timeoutSeconds = 1 } = this.manifests.containerOf(pod.deployment)[kind];
    const url = this.urlOf(pod, (httpGet ?? tcpSocket).port);
    const signal = AbortSignal.timeout(timeoutSeconds * 1000);
    try {
      if (httpGet) return (await fetch(url + httpGet.path, { signal })).ok;
      const socket = connect(url);
      await once(socket, 'connect', { signal }).finally(() => socket.destroy());
      return true;
    } catch {
      return false;
    }
  }

  /** A pod that becomes ready joins its Service. */
  async untilPasses(pod: Pod, kind: ProbeKind) {
    const failure = () => new Error(`${pod.name} fails its ${kind}:\n${pod.process.output}`);
    await eventually(async () => {
      if (!pod.process.hasEnded && !(await this.passes(pod, kind))) throw failure();
    }, START_MILLIS);
    if (pod.process.hasEnded) throw failure();
    if (kind === 'readinessProbe') this.endpoints.add(pod);
  }

  /** Gives a URL whose connections go to the Service's pods in turn. As with kube-proxy, none is tried twice. */
  async exposeService(name: string, portName: string) {
    const { selector, ports } = this.manifests.get('Service', name).spec;
    const { targetPort } = ports.find((port) => port.name === portName);
    const deployments = this.manifests.selectedBy(selector);
    let turn = 0;
    const proxy = net.createServer((client) => {
      const pods = [...this.endpoints].filter((pod) => deployments.includes(pod.deployment));
      if (pods.length === 0) return client.destroy();
      const server = connect(this.urlOf(pods[turn++ % pods.length], targetPort));
      client.on('error', () => server.destroy()).pipe(server);
      server.on('error', () => client.destroy()).pipe(client);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(() => proxy.close());
    return `http://127.0.0.1:${(proxy.address() as net.AddressInfo).port}`;
  }

  private variablesOf(pod: Pod): Record<string, string> {
    const { command, env = [], envFrom = [] } = this.manifests.containerOf(pod.deployment);
    const maps = envFrom.flatMap(({ configMapRef }) =>
      configMapRef ? this.manifests.get('ConfigMap', configMapRef.name).data : [],
    );
    const fields = { 'metadata.name': pod.name };
    const own = env.map(({ name, value, valueFrom }) => [
      name,
      value ?? fields[valueFrom.fieldRef.fieldPath],
    ]);
    return Object.assign(
      { TMPDIR: '/tmp' },
      command ? {} : IMAGE_VARIABLES,
      ...maps,
      Object.fromEntries(own),
    );
  }

  private folderOf({ secret, persistentVolumeClaim: claim }) {
    if (claim)
      return this.volume(
        `Claim ${this.manifests.get('PersistentVolumeClaim', claim.claimName).metadata.name}`,
      );
    if (!secret) return folderWith();
    if (!this.volumes.has(`Secret ${secret.secretName}`))
      throw new Error(`there is no Secret named ${secret.secretName}`);
    return this.volume(`Secret ${secret.secretName}`);
  }

  private volume(key: string) {
    return this.volumes.get(key) ?? this.volumes.set(key, folderWith()).get(key)!;
  }

  private podSpecOf(deployment: string) {
    return this.manifests.get('Deployment', deployment).spec.template.spec;
  }
}

function connect(url: string) {
  const { hostname, port } = new URL(url);
  return net.connect(Number(port), hostname);
}
