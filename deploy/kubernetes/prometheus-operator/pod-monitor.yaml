apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: samovar
spec:
  selector:
    matchLabels:
      app.kubernetes.io/part-of: samovar
  # The rules and the dashboard expect the jobs "edge" and "staging".
  jobLabel: app.kubernetes.io/component
  podMetricsEndpoints:
    - { port: ops, path: /metrics, interval: 5s }
