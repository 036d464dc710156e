// Both sides of the protocol in the test's own process, over any link.

import { setImmediate } from 'node:timers/promises';
import { type ClusterState, Follower, Leader, type Link, LocalCluster } from '@samovar/cluster';
import { settingsWithoutSite } from '@samovar/config';
import { Keyring, type Release, SigningKey, generateKeyPair, parsePublicKeys } from '@samovar/release';
import { releaseOf } from '@samovar/testing/releases';
import { onCleanUp } from '@samovar/testing/cleanup';

type Settings = Record<string, string>;

interface EdgeOptions {
  readonly link?: Link;
  readonly keys?: Keyring;
  readonly worker?: number;
  readonly cacheFile?: string;
  readonly set?: Settings;
}

export const newKey = () => SigningKey.fromPem(generateKeyPair().privatePem);

export function newKeys(count: number) {
  const pairs = Array.from({ length: count }, generateKeyPair);
  return {
    keys: pairs.map(({ privatePem }) => SigningKey.fromPem(privatePem)),
    keyring: new Keyring(pairs.flatMap(({ publicPem }) => parsePublicKeys(publicPem))),
  };
}

export const settingsOf = (set: Settings = {}) =>
  settingsWithoutSite({ set: { 'cluster.name': 'test', 'cluster.heartbeat': '30ms', ...set }, env: {} });

/** A site of two templates, one of which every version shares. */
export const version = (n: number, requires: string[] = []) =>
  releaseOf(Object.entries({ shared: 'shared code', page: `version ${n}` }), { requires });

export function recordingLog() {
  const lines: string[] = [];
  const write = (message: string) => void lines.push(message);
  return { lines, debug: write, info: write, warn: write, error: write };
}

export class Nodes {
  readonly local = new LocalCluster('test');
  readonly key = this.local.key;
  readonly log = recordingLog();

  constructor(private readonly set: Settings = {}) {}

  async staging(record: ClusterState | null = null, link = this.local.link('staging'), key = this.key) {
    const leader = await Leader.open({ link, key, settings: settingsOf(this.set), log: this.log });
    onCleanUp(() => leader.close());
    await leader.restore(record);

    const stateOf = (live: Release, canary: ClusterState['canary'] = null) => ({
      sequence: leader.nextSequence,
      live,
      canary,
    });
    const publish = async (live: Release, canary?: ClusterState['canary']) => {
      const state = stateOf(live, canary);
      const votes = await leader.prepare(state);
      return { state, ...votes, ...(votes.refused.length === 0 && (await leader.commit(state))) };
    };
    return { leader, link, stateOf, publish };
  }

  /** It cannot run a release that requires its own name. */
  async edge(
    name: string,
    { link = this.local.link('edge'), keys = this.key.keyring, set, ...rest }: EdgeOptions = {},
  ) {
    const load = (release: Release) => {
      if (release.manifest.requires.includes(name)) throw new Error('it lacks a function');
      return release;
    };
    const settings = settingsOf({ ...this.set, ...set });
    const follower = new Follower({ link, keys, settings, log: this.log, name, load, ...rest });
    onCleanUp(() => follower.stop());
    await follower.start();
    return follower;
  }
}

/** Makes a link drop every message that it would receive, for as long as `isDeaf` says. */
export function deafen(link: Link, isDeaf: () => boolean) {
  const listen = link.listen.bind(link);
  link.listen = ({ onConnect, onMessage }) =>
    listen({ onConnect, onMessage: (message) => isDeaf() || onMessage(message) });
  return link;
}

/** Makes a link keep the messages that it receives after `hold`. Each `deliver` hands them all over. */
export function holdBack(link: Link) {
  const listen = link.listen.bind(link);
  let held: Buffer[] | null = null;
  let receive: (message: Buffer) => void;
  link.listen = ({ onConnect, onMessage }) => {
    receive = onMessage;
    return listen({ onConnect, onMessage: (message) => (held ? held.push(message) : onMessage(message)) });
  };
  const deliver = () => {
    for (const message of held!) receive(message);
    return setImmediate();
  };
  return { link, hold: () => (held = []), deliver };
}
