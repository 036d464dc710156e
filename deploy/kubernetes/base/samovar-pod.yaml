# What the pods of staging and of the edges have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: each
spec:
  template:
    metadata:
      labels:
        app.kubernetes.io/part-of: samovar
    spec:
      automountServiceAccountToken: false
      # Each Service would otherwise add variables that look like Samovar's own, such as SAMOVAR_STAGING_PORT.
      enableServiceLinks: false
      # The pod's own first process then reaps orphans, and Node gets signals as it does outside a container.
      shareProcessNamespace: true
      # This must outlast server.drainDelay and server.drainTimeout (30 s) together.
      terminationGracePeriodSeconds: 50
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        # Volumes and secrets belong to root, and this group may use them.
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: samovar
          image: samovar
          envFrom:
            - configMapRef: { name: samovar }
            # The variables that the site's configuration names, such as a database's URL.
            - secretRef: { name: samovar-site, optional: true }
          startupProbe:
            httpGet: { path: /healthz, port: ops }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: { path: /healthz, port: ops }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 3
          readinessProbe:
            httpGet: { path: /readyz, port: ops }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
