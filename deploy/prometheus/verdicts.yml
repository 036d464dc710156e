# The answers to the dashboard's three questions. In each verdict 0 is good, and the first line that holds wins.
groups:
  - name: samovar-verdicts
    rules:
      # Is the site healthy? 3: no edge is serving. 2: requests are failing. 1: yes, but an alert is firing.
      - record: samovar:health:verdict
        expr: |
          vector(3) and on () absent(samovar_release_sequence{job="edge"} > 0)
          or vector(2) and on ()
            sum(rate(samovar_release_responses_total{job="edge", outcome="error"}[1m]))
              / sum(rate(samovar_release_responses_total{job="edge"}[1m])) > 0.01
          or vector(1) and on () ALERTS{alertname=~"Samovar.+", alertstate="firing"}
          or vector(0)

      # Did the last publish reach everyone? -1: cannot tell. 2: it was refused. 1: an edge is without it.
      - record: samovar:reach:verdict
        expr: |
          vector(-1) and on () absent(samovar_release_info{job="staging"})
          or vector(2) and on () samovar_last_publish_refused == 1
          or vector(1) and on () (
            samovar_release_sequence{job="edge"} < scalar(max(samovar_release_sequence))
            or samovar_edges{health!="healthy"} > 0
            or absent(samovar_release_sequence{job="edge"})
          )
          or vector(0)

      # The latest release is the canary if there is one. The previous is the other that was last in force.
      - record: samovar:release_in_force:timestamp
        expr: max by (release) (timestamp(samovar_release_info{job="staging"}))
      - record: samovar:release_latest:info
        labels: { side: latest }
        expr: |
          max by (release) (samovar_release_info{job="staging", role="canary"})
          or on () max by (release) (samovar_release_info{job="staging", role="live"})
      - record: samovar:release_previous:info
        labels: { side: previous }
        expr: |
          group by (release) (topk(1,
            max_over_time(samovar:release_in_force:timestamp[1h])
              unless on (release) samovar:release_latest:info
          ))

      - record: samovar:side_responses:increase1h
        expr: |
          sum by (side, outcome) (
            increase(samovar_release_responses_total{job="edge"}[1h])
              * on (release) group_left (side) (samovar:release_latest:info or samovar:release_previous:info)
          )
      - record: samovar:side_errors:ratio1h
        expr: |
          sum by (side) (samovar:side_responses:increase1h{outcome="error"})
            / (sum by (side) (samovar:side_responses:increase1h) > 0)
      - record: samovar:side_response_seconds:p95_1h
        expr: |
          histogram_quantile(0.95, sum by (side, le) (
            increase(samovar_release_response_seconds_bucket{job="edge"}[1h])
              * on (release) group_left (side) (samovar:release_latest:info or samovar:release_previous:info)
          )) >= 0

      # Did it make things worse? -1: cannot tell. -2: no publish in the last hour. 2: more errors. 1: slower.
      - record: samovar:regression:verdict
        expr: |
          vector(-1) and on () absent(samovar:release_latest:info)
          or vector(-2) and on () absent(samovar:release_previous:info)
          or vector(-1) unless on () count(sum by (side) (samovar:side_responses:increase1h) >= 20) == 2
          or vector(2) and on ()
            samovar:side_errors:ratio1h{side="latest"}
              > on () 2 * samovar:side_errors:ratio1h{side="previous"} + 0.01
          or vector(1) and on ()
            samovar:side_response_seconds:p95_1h{side="latest"}
              > on () 2 * samovar:side_response_seconds:p95_1h{side="previous"} + 0.01
          or vector(0)
