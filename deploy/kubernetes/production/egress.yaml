apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: samovar-egress
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: samovar
  policyTypes: [Egress]
  egress:
    # These are Redis's usual ports. Add a "to" with your Redis's addresses, and a rule for whatever else is called:
    # the applications' databases and services, staging's webhooks, a collector of traces.
    - ports:
        - port: 6379
        - port: 6380
        - port: 26379
