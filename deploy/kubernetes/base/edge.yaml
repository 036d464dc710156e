apiVersion: apps/v1
kind: Deployment
metadata:
  name: samovar-edge
spec:
  # The autoscaler sets the replicas. A number here would undo its work at each apply.
  selector:
    matchLabels:
      app.kubernetes.io/name: samovar-edge
  minReadySeconds: 5
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  template:
    metadata:
      labels:
        app.kubernetes.io/name: samovar-edge
        app.kubernetes.io/component: edge
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: samovar-edge
      containers:
        - name: samovar
          args:
            - edge
            - --allow-applications
            - --redis=$(REDIS_URL)
            - --public-key=/secrets/edge/public.pem
            - --data=/data
            - --host=0.0.0.0
            - --port=8080
            - --ops-port=9464
            - --set=edge.name=$(POD_NAME)
            - --set=server.trustedProxies=private
            # A pod gets SIGTERM while proxies still send it visitors. It serves on until they have heard.
            - --set=server.drainDelay=10s
          env:
            - { name: SAMOVAR_SECRETS, value: /secrets/edge }
            - { name: POD_NAME, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: ops, containerPort: 9464 }
          # An edge is a front and a worker, which can use one core. While applications change there are two workers.
          # A CPU limit would only add pauses to pages.
          resources:
            requests: { cpu: '1', memory: 512Mi }
            limits: { memory: 1536Mi }
          volumeMounts:
            - { name: secrets, mountPath: /secrets/edge, readOnly: true }
      volumes:
        # This holds the release, so that a restarted container serves even while Redis is down.
        - { name: data, emptyDir: {} }
        - { name: secrets, secret: { secretName: samovar-edge, defaultMode: 288 } } # 0440
---
apiVersion: v1
kind: Service
metadata:
  name: samovar-edge
spec:
  selector:
    app.kubernetes.io/name: samovar-edge
  ports:
    - { name: http, port: 80, targetPort: http }
