import { Manifests, kustomize } from './kustomize';
import { validate } from './kubernetes-schemas';

const [EDGE, STAGING] = ['samovar-edge', 'samovar-staging'];

describe.each(['trial', 'production'])('the overlay %s', (overlay) => {
  let manifests: Manifests;
  const podsOf = () => manifests.all('Deployment').map(({ spec }) => spec.template.spec);

  /** The rules of every policy on these pods, as "PROTOCOL PORT PEERS". */
  function allowed(deployment: string, direction: 'ingress' | 'egress') {
    const nameOf = ({ namespaceSelector, podSelector }) =>
      namespaceSelector
        ? Object.keys(namespaceSelector.matchLabels)
        : manifests.selectedBy(podSelector.matchLabels);
    const policies = manifests
      .all('NetworkPolicy')
      .map(({ spec }) => spec)
      .filter(({ podSelector }) => manifests.selectedBy(podSelector.matchLabels).includes(deployment))
      .filter(({ policyTypes }) => policyTypes.some((type) => type.toLowerCase() === direction));
    if (policies.length === 0) return ['everything'];
    return policies
      .flatMap((policy) => policy[direction] ?? [])
      .flatMap(({ ports, from, to = from }) =>
        ports.map(({ protocol = 'TCP', port }) => `${protocol} ${port} ${to?.flatMap(nameOf) ?? 'anywhere'}`),
      )
      .sort();
  }

  beforeAll(async () => {
    manifests = await kustomize(overlay);
  });

  test('fits the schemas', () => {
    expect(manifests.objects.length).toBeGreaterThan(12);
    for (const object of manifests.objects) expect(() => validate(object)).not.toThrow();
  });

  test('selects the pods that it means', () => {
    for (const { metadata, spec } of ['Deployment', 'Service', 'PodDisruptionBudget'].flatMap((kind) =>
      manifests.all(kind),
    )) {
      expect(manifests.selectedBy(spec.selector.matchLabels ?? spec.selector)).toEqual([metadata.name]);
    }
    const { kind, name } = manifests.get('HorizontalPodAutoscaler', EDGE).spec.scaleTargetRef;
    expect(manifests.get(kind, name).spec).not.toHaveProperty('replicas');
  });

  test('runs nothing as root, with privileges, or on a root that it can write', () => {
    for (const pod of podsOf()) {
      expect(pod).toMatchObject({
        automountServiceAccountToken: false,
        securityContext: { runAsNonRoot: true, fsGroup: 1000, seccompProfile: { type: 'RuntimeDefault' } },
        containers: [
          {
            securityContext: {
              readOnlyRootFilesystem: true,
              allowPrivilegeEscalation: false,
              capabilities: { drop: ['ALL'] },
            },
          },
        ],
      });
      for (const { secret } of pod.volumes.filter(({ secret }) => secret))
        expect(secret.defaultMode).toBe(0o440);
    }
  });

  test('lets in only the labelled namespaces, each to its own ports', () => {
    const rule = (deployment: string, port: string, label: string) =>
      `TCP ${manifests.portOf(deployment, port)} samovar/${label}`;
    expect(allowed(EDGE, 'ingress')).toEqual([rule(EDGE, 'http', 'visitors'), rule(EDGE, 'ops', 'metrics')]);
    expect(allowed(STAGING, 'ingress')).toEqual([
      rule(STAGING, 'control', 'control'),
      rule(STAGING, 'console', 'control'),
      rule(STAGING, 'ops', 'metrics'),
    ]);
  });

  test.each([EDGE, STAGING])('lets %s reach DNS and Redis, and nothing else', (deployment) => {
    const redis = overlay === 'trial' ? ['6379 redis'] : ['26379 anywhere', '6379 anywhere', '6380 anywhere'];
    expect(allowed(deployment, 'egress')).toEqual(
      [...redis.map((rule) => `TCP ${rule}`), 'TCP 53 anywhere', 'UDP 53 anywhere'].sort(),
    );
  });

  if (overlay === 'trial') {
    test('lets only Samovar reach Redis', () => {
      expect(allowed('redis', 'ingress')).toEqual([`TCP 6379 ${EDGE},${STAGING}`]);
    });
    return;
  }

  test('scrapes under the job names that the rules expect', () => {
    const { selector, jobLabel } = manifests.get('PodMonitor', 'samovar').spec;
    const jobOf = (name: string) => manifests.get('Deployment', name).spec.template.metadata.labels[jobLabel];
    expect(manifests.selectedBy(selector.matchLabels).map(jobOf)).toEqual(['edge', 'staging']);
  });

  test.each([
    ['Deployment', '"readinessProbe"', '"readynessProbe"', 'additional properties'],
    ['Deployment', '"periodSeconds":2', '"periodSeconds":"2"', 'must be integer'],
    ['Deployment', '"512Mi"', '"512 MB"', 'quantity'],
    ['Service', '"namespace"', '"namespaces"', 'additional properties'],
    ['PodMonitor', '"interval"', '"intervall"', 'additional properties'],
    ['NetworkPolicy', '"spec"', '"specs"', 'additional properties'],
  ])('would not fit them if a %s had %s as %s', (kind, right, wrong, problem) => {
    const spoilt = JSON.parse(JSON.stringify(manifests.all(kind)[0]).replace(right, wrong));
    expect(() => validate(spoilt)).toThrow(problem);
  });
});
