# For "promtool test rules". A sample is written every 15 s, so four are a minute.
rule_files:
  - ../../deploy/prometheus/verdicts.yml
  - ../../deploy/prometheus/alerts.yml
evaluation_interval: 15s

tests:
  - name: a sound cluster, with a publish that one edge shows a scrape late
    interval: 15s
    input_series:
      - { series: 'up{job="edge", instance="a"}', values: 1x40 }
      - { series: 'samovar_release_sequence{job="staging"}', values: 1x19 2x20 }
      - { series: 'samovar_release_sequence{job="edge", instance="a"}', values: 1x20 2x19 }
      - { series: 'samovar_release_info{job="staging", release="r1", role="live"}', values: 1x19 stale }
      - { series: 'samovar_release_info{job="staging", release="r2", role="live"}', values: _x20 1x20 }
      - { series: 'samovar_last_publish_refused{job="staging"}', values: 0x40 }
      - { series: 'samovar_edges{job="staging", health="healthy"}', values: 1x40 }
      - { series: 'samovar_edges{job="staging", health="silent"}', values: 0x40 }
      - { series: 'samovar_release_refusals_total{job="edge", instance="a", kind="hash"}', values: 0x40 }
      - { series: 'samovar_redis_connected{job="edge", instance="a"}', values: 1x9 0 0 1x28 }
      - { series: 'samovar_queue_oldest_job_seconds{job="staging"}', values: 0x17 8 23 0x20 }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r1", outcome="ok"}',
          values: 0+1000x20 20000x19,
        }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r1", outcome="error"}',
          values: 0+1x20 20x19,
        }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r2", outcome="ok"}',
          values: _x20 0+1000x20,
        }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r2", outcome="error"}',
          values: _x20 0+3x20,
        }
    promql_expr_test:
      - { expr: 'count_over_time(ALERTS{alertstate="firing"}[10m])', eval_time: 10m, exp_samples: [] }
      - { expr: 'max_over_time(samovar:health:verdict[10m])', eval_time: 10m, exp_samples: [{ value: 0 }] }
      - { expr: sum(samovar:reach:verdict), eval_time: 5m, exp_samples: [{ value: 1 }] }
      - { expr: sum(samovar:reach:verdict), eval_time: 5m15s, exp_samples: [{ value: 0 }] }
      - { expr: sum(samovar:regression:verdict), eval_time: 4m, exp_samples: [{ value: -2 }] }
      - { expr: sum(samovar:regression:verdict), eval_time: 5m, exp_samples: [{ value: -1 }] }
      - { expr: sum(samovar:regression:verdict), eval_time: 10m, exp_samples: [{ value: 0 }] }

  - name: edges with no release, and then no edges
    interval: 15s
    input_series:
      - { series: 'samovar_release_sequence{job="edge", instance="a"}', values: 0x7 1x7 stale }
    alert_rule_test:
      - alertname: SamovarNoEdgeServing
        eval_time: 1m
        exp_alerts: &no-edge
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No edge is serving a release. }
      - { alertname: SamovarNoEdgeServing, eval_time: 2m }
      - { alertname: SamovarNoEdgeServing, eval_time: 5m, exp_alerts: *no-edge }
    promql_expr_test:
      - { expr: sum(samovar:health:verdict), eval_time: 4m, exp_samples: [{ value: 3 }] }

  - name: a release that fails a tenth of requests, and its rollback
    interval: 15s
    input_series:
      - { series: 'samovar_release_sequence{job="edge"}', values: 1x7 2x31 3x40 }
      - {
          series: 'samovar_release_info{job="staging", release="r1", role="live"}',
          values: 1x7 stale _x31 1x40,
        }
      - { series: 'samovar_release_info{job="staging", release="r2", role="live"}', values: _x8 1x31 stale }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r1", outcome="ok"}',
          values: 0+100x7 700x31 700+100x40,
        }
      - { series: 'samovar_release_responses_total{job="edge", release="r1", outcome="error"}', values: 0x80 }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r2", outcome="ok"}',
          values: _x8 0+90x31 2790x40,
        }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r2", outcome="error"}',
          values: _x8 0+10x31 310x40,
        }
    alert_rule_test:
      - { alertname: SamovarErrorRateHigh, eval_time: 3m }
      - alertname: SamovarErrorRateHigh
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: 10% of requests are failing. }
      - { alertname: SamovarErrorRateHigh, eval_time: 15m }
    promql_expr_test:
      - { expr: sum(samovar:health:verdict), eval_time: 3m, exp_samples: [{ value: 2 }] }
      - { expr: sum(samovar:regression:verdict), eval_time: 3m, exp_samples: [{ value: 2 }] }
      - { expr: sum(samovar:health:verdict), eval_time: 15m, exp_samples: [{ value: 0 }] }
      - { expr: sum(samovar:regression:verdict), eval_time: 15m, exp_samples: [{ value: 0 }] }

  - name: three errors on a quiet site
    interval: 15s
    input_series:
      - { series: 'samovar_release_responses_total{job="edge", release="r1", outcome="ok"}', values: 0+1x24 }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r1", outcome="error"}',
          values: 0x7 3x16,
        }
    alert_rule_test:
      - { alertname: SamovarErrorRateHigh, eval_time: 5m }

  - name: a slow canary is compared with the live release, not with a slower one before that
    interval: 15s
    input_series:
      - { series: 'samovar_release_info{job="staging", release="r0", role="live"}', values: 1x7 stale }
      - { series: 'samovar_release_info{job="staging", release="r1", role="live"}', values: _x8 1x16 }
      - { series: 'samovar_release_info{job="staging", release="r2", role="canary"}', values: _x16 1x8 }
      - { series: 'samovar_release_responses_total{job="edge", release="r0", outcome="ok"}', values: 0+900x7 }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r1", outcome="ok"}',
          values: _x8 0+90x16,
        }
      - {
          series: 'samovar_release_responses_total{job="edge", release="r2", outcome="ok"}',
          values: _x16 0+10x8,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r0", le="0.01"}',
          values: 0x7,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r0", le="0.5"}',
          values: 0+900x7,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r0", le="+Inf"}',
          values: 0+900x7,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r1", le="0.01"}',
          values: _x8 0+90x16,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r1", le="0.5"}',
          values: _x8 0+90x16,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r1", le="+Inf"}',
          values: _x8 0+90x16,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r2", le="0.01"}',
          values: _x16 0x8,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r2", le="0.5"}',
          values: _x16 0+10x8,
        }
      - {
          series: 'samovar_release_response_seconds_bucket{job="edge", release="r2", le="+Inf"}',
          values: _x16 0+10x8,
        }
    promql_expr_test:
      - { expr: sum(samovar:regression:verdict), eval_time: 6m, exp_samples: [{ value: 1 }] }

  - name: an edge stays behind, even once staging has gone
    interval: 15s
    input_series:
      - { series: 'samovar_release_info{job="staging", release="r2", role="live"}', values: 1x11 stale }
      - { series: 'samovar_release_sequence{job="staging"}', values: 1x3 2x7 stale }
      - { series: 'samovar_release_sequence{job="edge", instance="a"}', values: 1x3 2x20 }
      - { series: 'samovar_release_sequence{job="edge", instance="b"}', values: 1x19 2x4 }
    alert_rule_test:
      - { alertname: SamovarEdgeBehind, eval_time: 1m45s }
      - alertname: SamovarEdgeBehind
        eval_time: 2m
        exp_alerts: &behind
          - exp_labels: { severity: warning, job: edge, instance: b }
            exp_annotations: { summary: The edge b is not serving the latest release. }
      - { alertname: SamovarEdgeBehind, eval_time: 4m, exp_alerts: *behind }
      - { alertname: SamovarEdgeBehind, eval_time: 5m }
    promql_expr_test:
      - { expr: sum(samovar:health:verdict), eval_time: 2m30s, exp_samples: [{ value: 1 }] }
      - { expr: sum(samovar:reach:verdict), eval_time: 2m, exp_samples: [{ value: 1 }] }
      - { expr: sum(samovar:reach:verdict), eval_time: 4m, exp_samples: [{ value: -1 }] }
      - { expr: sum(samovar:regression:verdict), eval_time: 4m, exp_samples: [{ value: -1 }] }

  - name: an edge dies and drops out of DNS
    interval: 15s
    input_series:
      - { series: 'samovar_release_info{job="staging", release="r1", role="live"}', values: 1x12 }
      - { series: 'samovar_release_sequence{job="edge", instance="a"}', values: 1x12 }
      - { series: 'samovar_edges{job="staging", health="silent"}', values: 0x3 1x8 }
    alert_rule_test:
      - { alertname: SamovarEdgeSilent, eval_time: 1m45s }
      - alertname: SamovarEdgeSilent
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: warning, job: staging, health: silent }
            exp_annotations: { summary: Staging has stopped hearing from 1 of its edges. }
    promql_expr_test:
      - { expr: sum(samovar:reach:verdict), eval_time: 1m, exp_samples: [{ value: 1 }] }

  - name: a refusal
    interval: 15s
    input_series:
      - { series: 'samovar_release_info{job="staging", release="r1", role="live"}', values: 1x80 }
      - { series: 'samovar_last_publish_refused{job="staging"}', values: 0x3 1x76 }
      - {
          series: 'samovar_release_refusals_total{job="edge", instance="a", kind="incompatible"}',
          values: 0x3 1x76,
        }
    alert_rule_test:
      - { alertname: SamovarReleaseRefused, eval_time: 45s }
      - alertname: SamovarReleaseRefused
        eval_time: 1m
        exp_alerts:
          - exp_labels: { severity: warning, job: edge, instance: a, kind: incompatible }
            exp_annotations: { summary: The edge a refused a release (incompatible). }
      - { alertname: SamovarReleaseRefused, eval_time: 17m }
    promql_expr_test:
      - { expr: sum(samovar:reach:verdict), eval_time: 17m, exp_samples: [{ value: 2 }] }

  - name: Redis away gives one alert for all the edges
    interval: 15s
    input_series:
      - { series: 'samovar_redis_connected{job="edge", instance="a"}', values: 1x3 0x7 1 }
      - { series: 'samovar_redis_connected{job="edge", instance="b"}', values: 1x3 0x7 1 }
      - { series: 'samovar_redis_connected{job="staging"}', values: 1x12 }
    alert_rule_test:
      - { alertname: SamovarRedisAway, eval_time: 1m45s }
      - alertname: SamovarRedisAway
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, job: edge }
            exp_annotations: { summary: Redis is out of reach of 2 of the edge nodes. }
      - { alertname: SamovarRedisAway, eval_time: 3m }

  - name: Redis fills up, and a change cannot be written to it
    interval: 15s
    input_series:
      - { series: 'samovar_redis_memory_bytes{job="staging", kind="used"}', values: 50x3 95x7 50 }
      - { series: 'samovar_redis_memory_bytes{job="staging", kind="max"}', values: 100x12 }
      - { series: 'samovar_release_announced{job="staging"}', values: 1x5 0x3 1x2 }
    alert_rule_test:
      - { alertname: SamovarRedisNearlyFull, eval_time: 1m45s }
      - alertname: SamovarRedisNearlyFull
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: warning, job: staging }
            exp_annotations: { summary: Redis is 95% full. }
      - { alertname: SamovarRedisNearlyFull, eval_time: 3m }
      - { alertname: SamovarChangeUnannounced, eval_time: 1m30s }
      - alertname: SamovarChangeUnannounced
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, job: staging }
            exp_annotations:
              { summary: 'The latest change is recorded, but staging cannot write it to Redis.' }

  - name: a compile that never ends
    interval: 15s
    input_series:
      - { series: 'samovar_queue_oldest_job_seconds{job="staging"}', values: 0+15x12 0 }
    alert_rule_test:
      - { alertname: SamovarQueueStuck, eval_time: 2m }
      - alertname: SamovarQueueStuck
        eval_time: 2m30s
        exp_alerts:
          - exp_labels: { severity: warning, job: staging }
            exp_annotations: { summary: A compile has been unfinished for 2m 30s. }
      - { alertname: SamovarQueueStuck, eval_time: 3m15s }

  - name: staging stops answering
    interval: 15s
    input_series:
      - { series: 'up{job="staging", instance="staging:9464"}', values: 1x3 0x8 }
      - { series: 'up{job="unrelated", instance="x"}', values: 0x12 }
    alert_rule_test:
      - { alertname: SamovarTargetDown, eval_time: 1m45s }
      - alertname: SamovarTargetDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: warning, job: staging, instance: 'staging:9464' }
            exp_annotations: { summary: 'The staging at staging:9464 does not answer.' }
