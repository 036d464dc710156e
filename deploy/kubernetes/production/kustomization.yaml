# A cluster on a Redis of your own. Fill in the image and the URL.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: samovar

resources:
  - ../base
  - egress.yaml

components:
  # This needs a storage class that offers ReadWriteMany.
  - ../standby
  # This needs the Prometheus Operator.
  - ../prometheus-operator

images:
  - { name: samovar, newName: registry.example.com/samovar, newTag: 0.2.0 }

configMapGenerator:
  - name: samovar
    literals:
      - REDIS_URL=rediss://redis.example.com:6380
