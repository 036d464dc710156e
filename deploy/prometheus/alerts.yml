# docs/monitoring.md says what to do about each.
groups:
  - name: samovar-alerts
    rules:
      - alert: SamovarNoEdgeServing
        expr: absent(samovar_release_sequence{job="edge"} > 0)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No edge is serving a release.

      # A handful of errors on a quiet site is not a rate.
      - alert: SamovarErrorRateHigh
        expr: |
          sum(rate(samovar_release_responses_total{job="edge", outcome="error"}[5m]))
            / sum(rate(samovar_release_responses_total{job="edge"}[5m])) > 0.05
          and sum(increase(samovar_release_responses_total{job="edge", outcome="error"}[5m])) > 5
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of requests are failing.'

      # An edge that is cut off cannot know that it lags, so it is compared with the latest that anyone has.
      - alert: SamovarEdgeBehind
        expr: samovar_release_sequence{job="edge"} < scalar(max(samovar_release_sequence))
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The edge {{ $labels.instance }} is not serving the latest release.

      # A container that dies drops out of DNS, and so out of "up". Staging remembers it.
      - alert: SamovarEdgeSilent
        expr: samovar_edges{health="silent"} > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: Staging has stopped hearing from {{ $value }} of its edges.

      - alert: SamovarReleaseRefused
        expr: increase(samovar_release_refusals_total{job="edge"}[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: The edge {{ $labels.instance }} refused a release ({{ $labels.kind }}).

      - alert: SamovarRedisAway
        expr: count by (job) (samovar_redis_connected == 0)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Redis is out of reach of {{ $value }} of the {{ $labels.job }} nodes.

      - alert: SamovarRedisNearlyFull
        expr: samovar_redis_memory_bytes{kind="used"} / ignoring (kind) samovar_redis_memory_bytes{kind="max"} > 0.9
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: Redis is {{ $value | humanizePercentage }} full.

      - alert: SamovarChangeUnannounced
        expr: samovar_release_announced == 0
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: The latest change is recorded, but staging cannot write it to Redis.

      - alert: SamovarQueueStuck
        expr: samovar_queue_oldest_job_seconds > 5
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: A compile has been unfinished for {{ $value | humanizeDuration }}.

      - alert: SamovarTargetDown
        expr: up{job=~"edge|staging|balancer"} == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.job }} at {{ $labels.instance }} does not answer.
