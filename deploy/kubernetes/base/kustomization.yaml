# Staging and the edges. An overlay adds the namespace, the image, and the ConfigMap "samovar" with REDIS_URL.
# docs/kubernetes.md is the manual.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - edge.yaml
  - edge-scaling.yaml
  - staging.yaml
  - network-policies.yaml

patches:
  - path: samovar-pod.yaml
    target: { kind: Deployment }
