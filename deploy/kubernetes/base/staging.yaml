apiVersion: apps/v1
kind: Deployment
metadata:
  name: samovar-staging
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: samovar-staging
  # A new pod is unready until the old one has gone, so a rolling update would wait for ever.
  strategy:
    type: Recreate
  template:
    metadata:
      labels:
        app.kubernetes.io/name: samovar-staging
        app.kubernetes.io/component: staging
    spec:
      containers:
        - name: samovar
          args:
            - staging
            # After a crash it waits for its predecessor's lease to end, rather than exit.
            - --standby
            - --redis=$(REDIS_URL)
            - --key=/secrets/staging/private.pem
            - --operators=/secrets/operators/operators.json
            - --data=/data
            - --host=0.0.0.0
            - --port=8081
            - --grpc-port=50051
            - --ops-port=9464
          env:
            - { name: SAMOVAR_SECRETS, value: /secrets/staging }
            - { name: SAMOVAR_STAGING, value: '127.0.0.1:50051' }
          ports:
            - { name: console, containerPort: 8081 }
            - { name: control, containerPort: 50051 }
            - { name: ops, containerPort: 9464 }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 2Gi }
          volumeMounts:
            - { name: secrets, mountPath: /secrets/staging, readOnly: true }
            # Kubernetes updates a mounted secret only if it is mounted whole, without subPath.
            - { name: operators, mountPath: /secrets/operators, readOnly: true }
      volumes:
        - { name: data, persistentVolumeClaim: { claimName: samovar-staging } }
        - { name: secrets, secret: { secretName: samovar-staging, defaultMode: 288 } } # 0440
        - { name: operators, secret: { secretName: samovar-operators, defaultMode: 288 } }
---
# The record of every release: back it up.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: samovar-staging
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: samovar-staging
spec:
  selector:
    app.kubernetes.io/name: samovar-staging
  ports:
    - { name: console, port: 8081, targetPort: console }
    - { name: control, port: 50051, targetPort: control, appProtocol: kubernetes.io/h2c }
