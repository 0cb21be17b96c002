# promtool test rules config/prometheus/rules.test.yml
# The clock starts at 0, so a last-change time of 600 is minute 10.
rule_files: [rules.yml]
evaluation_interval: 1m
tests:
  - name: without an incident series, a stream's first change fires at once, for 15 minutes, and its next change fires again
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
              link: ""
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

  - name: each incident fires with its summary and link, and its recovery resolves it alone
    interval: 1m
    input_series:
      - { series: 'multirdpg_http_info{job="w", instance="a", pages="true", url="https://example.com/watch"}', values: 1x60 }
      - { series: 'multirdpg_last_change_timestamp_seconds{job="w", instance="a", stream="shop"}', values: _x10 570x2 750x47 }
      - series: multirdpg_incident_info{job="w", instance="a", stream="shop", id="a1", impact="major", summary="redis fell silent."}
        values: _x10 1x4 stale
      - series: multirdpg_incident_info{job="w", instance="a", stream="shop", id="b2", impact="minor"}
        values: _x13 1x36 stale
    promql_expr_test:
      - { eval_time: 14m, expr: count by (id) (ALERTS), exp_samples: [{ labels: '{id="a1"}', value: 1 }, { labels: '{id="b2"}', value: 1 }] }
      - eval_time: 60m
        expr: sum by (id) (count_over_time(ALERTS[60m]))
        exp_samples: [{ labels: '{id="a1"}', value: 5 }, { labels: '{id="b2"}', value: 37 }]
    alert_rule_test:
      - eval_time: 10m
        alertname: MultiRdpgNetworkChanged
        exp_alerts:
          - exp_labels: { job: w, stream: shop, severity: warning, id: a1, impact: major, summary: redis fell silent. }
            exp_annotations:
              summary: "shop: redis fell silent."
              description: The impact is major. This resolves when the network recovers, or when the change has become the new normal.
              link: https://example.com/watch/alerts/a1
              runbook_url: https://example.com/watch/docs/runbook.md#multirdpgnetworkchanged
      - eval_time: 15m
        alertname: MultiRdpgNetworkChanged
        exp_alerts:
          - exp_labels: { job: w, stream: shop, severity: warning, id: b2, impact: minor }
            exp_annotations:
              summary: The network shop has changed.
              description: The impact is minor. This resolves when the network recovers, or when the change has become the new normal.
              link: https://example.com/watch/alerts/b2
              runbook_url: https://example.com/watch/docs/runbook.md#multirdpgnetworkchanged

  - name: while a stream moves to another worker, its open incident keeps firing and its recovered one stays resolved
    interval: 1m
    input_series:
      - { series: 'multirdpg_last_change_timestamp_seconds{job="w", instance="a", stream="shop"}', values: 1x9 stale }
      - { series: 'multirdpg_incident_info{job="w", instance="a", stream="shop", id="over", impact="major"}', values: 1x7 stale }
      - { series: 'multirdpg_incident_info{job="w", instance="a", stream="shop", id="open", impact="major"}', values: 1x9 stale }
      - { series: 'multirdpg_last_change_timestamp_seconds{job="w", instance="b", stream="shop"}', values: _x40 1x20 }
      - { series: 'multirdpg_incident_info{job="w", instance="b", stream="shop", id="open", impact="major"}', values: _x40 1x9 stale }
    promql_expr_test:
      - eval_time: 60m
        expr: sum by (id) (count_over_time(ALERTS[61m]))
        exp_samples: [{ labels: '{id="over"}', value: 8 }, { labels: '{id="open"}', value: 50 }]

  - name: a spike informs for 15 minutes, and a stream's name stays text in its link
    interval: 1m
    input_series:
      - { series: 'multirdpg_http_info{job="w", instance="a", pages="true", url="http://a:9464"}', values: 1x40 }
      - { series: 'multirdpg_last_spike_timestamp_seconds{job="w", instance="a", stream="a&b #{{1}}"}', values: _x10 570x30 }
    promql_expr_test:
      - { eval_time: 26m, expr: ALERTS, exp_samples: [] }
    alert_rule_test:
      - eval_time: 24m
        alertname: MultiRdpgNetworkSpiked
        exp_alerts:
          - exp_labels: { job: w, stream: "a&b #{{1}}", severity: info }
            exp_annotations:
              summary: "The network a&b #{{1}} had one odd snapshot."
              description: Found at 1970-01-01 00:09:30 +0000 UTC. If it lasts, MultiRdpgNetworkChanged follows.
              link: http://a:9464/?stream=a%26b+%23%7B%7B1%7D%7D
              runbook_url: http://a:9464/docs/runbook.md#multirdpgnetworkspiked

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

  - name: a late event now and then does not fire, and many do
    interval: 10m
    input_series:
      - { series: 'multirdpg_rejected_total{job="few", reason="late"}', values: 0+1x6 }
      - { series: 'multirdpg_events_total{job="few", partition="0"}', values: 0+50x6 }
      - { series: 'multirdpg_rejected_total{job="small-share", reason="late"}', values: 0+50x6 }
      - { series: 'multirdpg_events_total{job="small-share", partition="0"}', values: 0+100000x6 }
      - { series: 'multirdpg_rejected_total{job="many", reason="late"}', values: 0+50x6 }
      - { series: 'multirdpg_events_total{job="many", partition="0"}', values: 0+1000x6 }
    promql_expr_test:
      - eval_time: 60m
        expr: count by (alertname, job) (ALERTS{alertstate="firing"})
        exp_samples: [{ labels: '{alertname="MultiRdpgMessagesRefused", job="many"}', value: 1 }]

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

  - name: a worker that stays blocked fires, and one that waits for a new leader does not
    interval: 1m
    input_series:
      - { series: 'multirdpg_blocked{job="w", reason="memory"}', values: 0 1x9 }
      - { series: 'multirdpg_blocked{job="w", reason="input"}', values: 0 1 0x8 }
    promql_expr_test:
      - eval_time: 10m
        expr: count by (alertname, reason) (count_over_time(ALERTS{alertstate="firing"}[10m]))
        exp_samples: [{ labels: '{alertname="MultiRdpgWorkerBlocked", reason="memory"}', value: 1 }]

  - name: only the worker whose streams need more than its heap fires
    interval: 1m
    input_series:
      - { series: 'multirdpg_heap_needed_bytes{job="w", instance="small"}', values: 300x10 }
      - { series: 'multirdpg_heap_limit_bytes{job="w", instance="small"}', values: 200x10 }
      - { series: 'multirdpg_heap_needed_bytes{job="w", instance="large"}', values: 300x10 }
      - { series: 'multirdpg_heap_limit_bytes{job="w", instance="large"}', values: 400x10 }
    promql_expr_test:
      - eval_time: 10m
        expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        exp_samples: [{ labels: '{alertname="MultiRdpgMemoryTooSmall", instance="small"}', value: 1 }]

  - name: lost input fires, also when it was counted before the first scrape, and then ends
    interval: 10m
    input_series:
      - { series: 'multirdpg_input_lost_total{job="at-the-start"}', values: 3x12 }
      - { series: 'multirdpg_input_lost_total{job="later"}', values: 0 5x11 }
      - { series: 'multirdpg_input_lost_total{job="never"}', values: 0x12 }
    promql_expr_test:
      - eval_time: 20m
        expr: count by (alertname, job) (ALERTS{alertstate="firing"})
        exp_samples:
          - { labels: '{alertname="MultiRdpgInputLost", job="at-the-start"}', value: 1 }
          - { labels: '{alertname="MultiRdpgInputLost", job="later"}', value: 1 }
      - eval_time: 120m
        expr: ALERTS
        exp_samples: []

  - name: a risk of a topic fires once for all workers
    interval: 1m
    input_series:
      - { series: 'multirdpg_topic_risk{job="w", instance="a", risk="state-single-replica"}', values: 1x20 }
      - { series: 'multirdpg_topic_risk{job="w", instance="b", risk="state-single-replica"}', values: 1x20 }
      - { series: 'multirdpg_topic_risk{job="w", instance="a", risk="input-compacted"}', values: 0x20 }
    promql_expr_test:
      - eval_time: 20m
        expr: count by (alertname, risk) (ALERTS{alertstate="firing"})
        exp_samples: [{ labels: '{alertname="MultiRdpgTopicAtRisk", risk="state-single-replica"}', value: 1 }]

  - name: a topic that is mostly refused, events that pile up and events that were lost fire, and bursts do not
    interval: 5m
    input_series:
      - { series: 'multirdpg_mostly_refused{job="refusing", topic="calls"}', values: 1x12 }
      - { series: 'multirdpg_mostly_refused{job="well", topic="calls"}', values: 0x12 }
      - { series: 'multirdpg_events_lag_messages{job="slow", partition="0"}', values: 0+5000x12 }
      - { series: 'multirdpg_events_lag_messages{job="well", partition="0"}', values: 0 900 0 2000 0 3000 0 4000 0 5000 0 6000 0 }
      - { series: 'multirdpg_event_gaps_total{job="overtaken"}', values: 1x12 }
      - { series: 'multirdpg_event_gaps_total{job="well"}', values: 0x12 }
    promql_expr_test:
      - eval_time: 59m
        expr: count by (alertname, job) (count_over_time(ALERTS{alertstate="firing"}[60m]))
        exp_samples:
          - { labels: '{alertname="MultiRdpgMostMessagesRefused", job="refusing"}', value: 1 }
          - { labels: '{alertname="MultiRdpgEventLagGrowing", job="slow"}', value: 1 }
          - { labels: '{alertname="MultiRdpgEventsLost", job="overtaken"}', value: 1 }
