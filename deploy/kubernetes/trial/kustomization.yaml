# A small cluster with its own Redis, for kind, minikube and the like.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: samovar

resources:
  - ../base
  - redis.yaml

# Any tag but "latest" lets a node use an image that was loaded into it.
images:
  - { name: samovar, newTag: trial }

configMapGenerator:
  - name: samovar
    literals:
      - REDIS_URL=redis://redis:6379

patches:
  - target: { kind: Deployment, name: samovar-edge }
    patch: |-
      - { op: replace, path: /spec/template/spec/containers/0/resources/requests/cpu, value: 100m }
