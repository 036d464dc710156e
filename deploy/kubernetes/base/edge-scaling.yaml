apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: samovar-edge
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: samovar-edge }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    # A worker is full at one core, whatever its pod requests, so the target is no share of the request.
    - type: Resource
      resource:
        name: cpu
        target: { type: AverageValue, averageValue: 600m }
  behavior:
    # Each new edge fetches the whole release from Redis, so they come in batches.
    scaleUp:
      policies:
        - { type: Pods, value: 4, periodSeconds: 15 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: samovar-edge
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: samovar-edge
  maxUnavailable: 1
  # Edges are unready until the first publish, which must not hold up the drain of a node.
  unhealthyPodEvictionPolicy: AlwaysAllow
