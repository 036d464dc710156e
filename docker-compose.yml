# The whole platform on one machine. docs/deployment.md is the manual.
#
#   docker compose up --build --detach
#
#   The site      http://localhost:8080
#   The console   http://localhost:8081/system/console
#     password    docker compose exec staging cat /secrets/staging/SAMOVAR_TOKEN
#   Grafana       http://localhost:3000
#   Prometheus    http://localhost:9090
#
#   Edit examples/hello (or the folder that SAMOVAR_SITE names), then
#                 docker compose exec staging samovar publish
#   More edges    docker compose up --detach --scale edge=5

x-service: &service
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # A mounted folder keeps its modes, so after a clone under umask 027 only its group can read it. That is 1000 for
  # a machine's first user, and 0 for root or under rootless Docker. The mounts' "z" lets SELinux allow the reading.
  group_add: ['0', '${SAMOVAR_GROUP:-1000}']
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: '3' }

x-samovar: &samovar
  <<: *service
  build: { context: ., dockerfile: deploy/Dockerfile }
  init: true
  tmpfs: [/tmp]

x-probe: &probe
  interval: 5s
  timeout: 3s
  retries: 3
  start_period: 60s

x-node: &node
  <<: *samovar
  depends_on:
    redis: { condition: service_healthy }
  # Longer than the slowest page, which is let finish.
  stop_grace_period: 40s
  healthcheck:
    <<: *probe
    test:
      - CMD
      - node
      - -e
      - "http.get('http://127.0.0.1:9464/readyz', (answer) => process.exit(answer.statusCode === 200 ? 0 : 1))"

services:
  # Makes whatever key or password is missing, hands each service only its own, and exits.
  secrets:
    <<: *samovar
    restart: 'no'
    network_mode: none
    entrypoint: [node, /opt/samovar/deploy/secrets.js]
    command: [/secrets]
    volumes:
      - staging-secrets:/secrets/staging
      - edge-secrets:/secrets/edge
      - redis-secrets:/secrets/redis
      - grafana-secrets:/secrets/grafana

  redis:
    <<: *service
    image: redis:8.2-alpine
    user: redis
    command: [redis-server, /etc/redis/redis.conf]
    depends_on:
      secrets: { condition: service_completed_successfully }
    networks: [cluster]
    volumes:
      - ./deploy/redis:/etc/redis:ro,z
      - redis-secrets:/secrets/redis:ro
      - redis-data:/data
    healthcheck:
      <<: *probe
      test:
        - CMD-SHELL
        - REDISCLI_AUTH=$$(cut -d' ' -f2 /secrets/redis/password.conf) redis-cli -h 127.0.0.1 -p 6379 ping | grep -q PONG

  staging:
    <<: *node
    command: >-
      staging /site --redis redis://redis:6379 --key /secrets/staging/private.pem --data /data
      --host 0.0.0.0 --port 8081 --grpc-port 50051 --ops-port 9464
      --set release.applications=true
    environment:
      SAMOVAR_SECRETS: /secrets/staging
      SAMOVAR_STAGING: 127.0.0.1:50051
    networks: [cluster]
    ports:
      - 127.0.0.1:${SAMOVAR_CONSOLE_PORT:-8081}:8081
      - 127.0.0.1:${SAMOVAR_GRPC_PORT:-50051}:50051
    volumes:
      - ${SAMOVAR_SITE:-./examples/hello}:/site:ro,z
      - staging-secrets:/secrets/staging:ro
      - staging-data:/data

  edge:
    <<: *node
    # The drain delay gives the balancer time to see that an edge is stopping.
    command: >-
      edge --allow-applications --redis redis://redis:6379 --public-key /secrets/edge/public.pem --data /data
      --host 0.0.0.0 --port 8080 --ops-port 9464 --workers ${SAMOVAR_WORKERS:-1}
      --set server.trustedProxies=private --set server.drainDelay=3s
    environment:
      SAMOVAR_SECRETS: /secrets/edge
    deploy:
      replicas: ${SAMOVAR_EDGES:-2}
    networks: [cluster, front]
    volumes:
      - edge-secrets:/secrets/edge:ro
      # Unnamed, so that each edge has its own.
      - /data

  balancer:
    <<: *service
    image: haproxy:3.2-alpine
    command: [haproxy, -f, /usr/local/etc/haproxy/haproxy.cfg]
    depends_on:
      edge: { condition: service_started }
    stop_grace_period: 40s
    networks: [front]
    ports:
      - ${SAMOVAR_PORT:-8080}:8080
    volumes:
      - ./deploy/haproxy:/usr/local/etc/haproxy:ro,z
    healthcheck:
      <<: *probe
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:9464/readyz']

  prometheus:
    <<: *service
    image: prom/prometheus:v3.15.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    networks: [cluster, front, monitoring]
    ports:
      - 127.0.0.1:${PROMETHEUS_PORT:-9090}:9090
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro,z
      - prometheus-data:/prometheus
    healthcheck:
      <<: *probe
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:9090/-/ready']

  grafana:
    <<: *service
    image: grafana/grafana:13.2.3
    read_only: false
    depends_on:
      secrets: { condition: service_completed_successfully }
      prometheus: { condition: service_started }
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /secrets/grafana/password
      # Looking needs no log-in, as on Prometheus's own port. Both are published on loopback alone.
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/samovar.json
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
    networks: [monitoring]
    ports:
      - 127.0.0.1:${GRAFANA_PORT:-3000}:3000
    volumes:
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro,z
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro,z
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro,z
      - grafana-secrets:/secrets/grafana:ro
      - grafana-data:/var/lib/grafana
    healthcheck:
      <<: *probe
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:3000/api/health']

# The balancer faces the world, so it shares no network with Redis or staging.
networks:
  front:
  cluster:
  monitoring:

volumes:
  # The record of every release: back it up.
  staging-data:
  staging-secrets:
  edge-secrets:
  redis-secrets:
  grafana-secrets:
  redis-data:
  prometheus-data:
  grafana-data:
