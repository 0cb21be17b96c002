# promtool test rules config/prometheus/rules.test.yml
# The clock starts at 0, so a last-change time of 600 is minute 10.
rule_files: [rules.yml]
evaluation_interval: 1m
tests:
  - name: a stream's first change fires at once, for 15 minutes, and its next change fires again
    interval: 1m
    input_series:
      - series: multirdpg_last_change_timestamp_seconds{job="w", instance="a", stream="mail"}
        values: _x10 570x49 3590x30
    promql_expr_test:
      - { eval_time: 9m, expr: ALERTS, exp_samples: [] }
      - eval_time: 24m
        expr: ALERTS
        exp_samples: &changed
          - { labels: 'ALERTS{alertname="MultiRdpgNetworkChanged", alertstate="firing", job="w", severity="warning", stream="mail"}', value: 1 }
      - { eval_time: 26m, expr: ALERTS, exp_samples: [] }
      - { eval_time: 60m, expr: ALERTS, exp_samples: *changed }
    alert_rule_test:
      - eval_time: 10m
        alertname: MultiRdpgNetworkChanged
        exp_alerts:
          - exp_labels: { job: w, stream: mail, severity: warning }
            exp_annotations:
              summary: The network mail has changed.
              description: Found at 1970-01-01 00:09:30 +0000 UTC. The status page and the alerts topic say how, and which nodes.
              runbook_url: docs/runbook.md#multirdpgnetworkchanged

  - name: a rebalance during an alert does not end it, and a long restart after it does not repeat it
    interval: 1m
    input_series:
      - series: multirdpg_last_change_timestamp_seconds{job="w", instance="a", stream="mail"}
        values: _x10 570 stale
      - series: multirdpg_last_change_timestamp_seconds{job="w", instance="b", stream="mail"}
        values: _x20 570x20 stale _x60 570x400
    promql_expr_test:
      - { eval_time: 18m, expr: ALERTS, exp_samples: *changed }
      - eval_time: 500m
        expr: count_over_time(ALERTS[500m]) == bool 15
        exp_samples: &once
          - { labels: '{alertname="MultiRdpgNetworkChanged", alertstate="firing", job="w", severity="warning", stream="mail"}', value: 1 }

  - name: a change just before a crash fires when the worker is back, two hours later
    interval: 1m
    input_series:
      - series: multirdpg_last_change_timestamp_seconds{job="w", instance="b", stream="mail"}
        values: _x130 570x60
    promql_expr_test:
      - { eval_time: 130m, expr: ALERTS, exp_samples: *changed }
      - { eval_time: 190m, expr: 'count_over_time(ALERTS[190m]) == bool 15', exp_samples: *once }

  - name: a new Prometheus does not page for an old change
    interval: 1m
    input_series:
      - series: multirdpg_last_change_timestamp_seconds{job="w", instance="a", stream="mail"}
        values: _x400 570x10
    promql_expr_test:
      - { eval_time: 405m, expr: ALERTS, exp_samples: [] }

  - name: a stream is stale by its own interval
    interval: 1m
    input_series:
      - { series: 'multirdpg_last_snapshot_timestamp_seconds{job="w", stream="fast"}', values: 0x3000 }
      - { series: 'multirdpg_snapshot_interval_seconds{job="w", stream="fast"}', values: 300x3000 }
      - { series: 'multirdpg_last_snapshot_timestamp_seconds{job="w", stream="weekly"}', values: 0x3000 }
      - { series: 'multirdpg_snapshot_interval_seconds{job="w", stream="weekly"}', values: 604800x3000 }
      - { series: 'multirdpg_last_snapshot_timestamp_seconds{job="w", stream="single"}', values: 0x3000 }
    promql_expr_test:
      - { eval_time: 25m, expr: ALERTS, exp_samples: [] }
      - eval_time: 3000m
        expr: count by (stream) (ALERTS{alertstate="firing"})
        exp_samples: [{ labels: '{stream="fast"}', value: 1 }, { labels: '{stream="single"}', value: 1 }]
    alert_rule_test:
      - eval_time: 31m
        alertname: MultiRdpgStreamStale
        exp_alerts:
          - exp_labels: { job: w, stream: fast, severity: warning }
            exp_annotations:
              summary: The stream fast has stopped.
              description: Its last snapshot came 31m 0s ago. Until the next, no change can be found.
              runbook_url: docs/runbook.md#multirdpgstreamstale

  - name: one refusal fires, also before the first scrape, and neither a missed scrape nor a restart does
    interval: 1m
    input_series:
      - { series: 'multirdpg_rejected_total{job="w", reason="later"}', values: 0x4 1x25 stale 1x20 0x20 }
      - { series: 'multirdpg_rejected_total{job="w", reason="early"}', values: 1x70 }
      - { series: 'multirdpg_rejected_total{job="w", reason="never"}', values: 0x70 }
    promql_expr_test:
      - eval_time: 6m
        expr: count by (alertname, reason) (ALERTS{alertstate="firing"})
        exp_samples:
          - { labels: '{alertname="MultiRdpgMessagesRefused", reason="later"}', value: 1 }
          - { labels: '{alertname="MultiRdpgMessagesRefused", reason="early"}', value: 1 }
      - { eval_time: 70m, expr: 'count_over_time(ALERTS[48m])', exp_samples: [] }

  - name: growing lag fires, and batches, steady lag and catching up do not
    interval: 5m
    input_series:
      - { series: 'multirdpg_consumer_lag_messages{job="growing", partition="0"}', values: 0+50x12 }
      - { series: 'multirdpg_consumer_lag_messages{job="growing", partition="1"}', values: 0x12 }
      - { series: 'multirdpg_consumer_lag_messages{job="batches", partition="0"}', values: 0 90 0 200 0 300 0 400 0 500 0 600 0 }
      - { series: 'multirdpg_consumer_lag_messages{job="steady", partition="0"}', values: 40x12 }
      - { series: 'multirdpg_consumer_lag_messages{job="catching-up", partition="0"}', values: 0 9000-500x11 }
    promql_expr_test:
      - eval_time: 60m
        expr: count by (alertname, job) (count_over_time(ALERTS{alertstate="firing"}[60m]))
        exp_samples: [{ labels: '{alertname="MultiRdpgLagGrowing", job="growing"}', value: 1 }]

  - name: a job without a worker is down, and one that restarted or has another worker is not
    interval: 1m
    input_series:
      - { series: 'up{job="multirdpg-never-started", instance="a"}', values: 0x20 }
      - { series: 'multirdpg_ready{job="vanished", instance="a"}', values: 1x5 stale }
      - { series: 'multirdpg_ready{job="restarted", instance="a"}', values: 1x5 stale }
      - { series: 'multirdpg_ready{job="restarted", instance="b"}', values: _x9 1x11 }
      - { series: 'up{job="multirdpg-two", instance="a"}', values: 0x20 }
      - { series: 'up{job="multirdpg-two", instance="b"}', values: 1x20 }
      - { series: 'up{job="something-else", instance="a"}', values: 0x20 }
    promql_expr_test:
      - eval_time: 20m
        expr: count by (alertname, job) (count_over_time(ALERTS{alertstate="firing"}[20m]))
        exp_samples:
          - { labels: '{alertname="MultiRdpgWorkerDown", job="multirdpg-never-started"}', value: 1 }
          - { labels: '{alertname="MultiRdpgWorkerDown", job="vanished"}', value: 1 }

  - name: a worker that stays unready fires, and one that loads its state for ten minutes does not
    interval: 1m
    input_series:
      - { series: 'multirdpg_ready{job="w", instance="cut-off"}', values: 0x20 }
      - { series: 'multirdpg_ready{job="w", instance="loading"}', values: 0x10 1x9 }
    promql_expr_test:
      - eval_time: 20m
        expr: count by (alertname, instance) (count_over_time(ALERTS{alertstate="firing"}[20m]))
        exp_samples: [{ labels: '{alertname="MultiRdpgWorkerNotReady", instance="cut-off"}', value: 1 }]
