# A second staging, which waits on the same volume and takes over when the first fails.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

patches:
  - patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: samovar-staging
      spec:
        replicas: 2
        # The standby is unready by design, so no rollout ever completes. The largest number means no deadline.
        progressDeadlineSeconds: 2147483647
        template:
          spec:
            topologySpreadConstraints:
              - topologyKey: kubernetes.io/hostname
                maxSkew: 1
                whenUnsatisfiable: ScheduleAnyway
                labelSelector:
                  matchLabels:
                    app.kubernetes.io/name: samovar-staging
  - patch: |-
      apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: samovar-staging
      spec:
        accessModes: [ReadWriteMany]
