# Samovar's pods may look up names, and do nothing else that a policy does not allow. An overlay allows Redis.
# A namespace gets in by a label. The kubelet's probes and "kubectl port-forward" need none.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: samovar-default
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: samovar
  policyTypes: [Ingress, Egress]
  egress:
    # The address is left open, since a name server may be a pod or a cache on the node.
    - ports:
        - { protocol: UDP, port: 53 }
        - { protocol: TCP, port: 53 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: samovar-visitors
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: samovar-edge
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              samovar/visitors: allowed
      ports:
        - port: 8080
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: samovar-control
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: samovar-staging
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              samovar/control: allowed
      ports:
        - port: 8081
        - port: 50051
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: samovar-metrics
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: samovar
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              samovar/metrics: allowed
      ports:
        - port: 9464
