# Alerting rules for multirdpg. docs/runbook.md says what to do about each alert.
#
# The rules group by namespace and job, never by instance, so a stream keeps its alert when it moves to another worker.
# The Helm chart narrows every metric to its own release, and can only do so for names that carry no {selector}.
# Links start with the address in multirdpg_http_info, which is the worker's Http:PublicUrl. Workers serve the runbook.
groups:
  - name: multirdpg
    rules:
      # The first term is one alert for each open incident, which resolves when the incident ends.
      # The second keeps those alerts firing while their stream has no worker, so a restart does not notify twice.
      # The third covers a change without an incident series: one that ended between two scrapes, or one in a stream
      # past Limits:MaxStreamsWithMetrics. It fires for 15 minutes from the scrape that first shows a new last-change
      # time, if that time is under six hours old.
      - alert: MultiRdpgNetworkChanged
        expr: |
          max by (namespace, job, stream, id, impact, summary) (multirdpg_incident_info)
          or
          max by (namespace, job, stream, id, impact, summary) (
            ALERTS{alertname="MultiRdpgNetworkChanged", id!=""}
            and on (namespace, job, stream) last_over_time(multirdpg_last_change_timestamp_seconds[6h])
            unless on (namespace, job, stream) multirdpg_last_change_timestamp_seconds
          )
          or
          (
            max by (namespace, job, stream) (max_over_time(multirdpg_last_change_timestamp_seconds[15m])) > time() - 6 * 3600
            unless
            max by (namespace, job, stream) (max_over_time(multirdpg_last_change_timestamp_seconds[15m]))
              <= max by (namespace, job, stream) (max_over_time(multirdpg_last_change_timestamp_seconds[6h] offset 15m))
            unless on (namespace, job, stream) last_over_time(multirdpg_incident_info[16m])
          )
        labels:
          severity: warning
        annotations:
          summary: >-
            {{ if $labels.summary }}{{ $labels.stream }}: {{ $labels.summary }}
            {{- else }}The network {{ $labels.stream }} has changed.{{ end }}
          description: >-
            {{ if $labels.id }}The impact is {{ $labels.impact }}. This resolves when the network recovers, or when the
            change has become the new normal.
            {{- else }}Found at {{ $value | humanizeTimestamp }}. The status page and the alerts topic say how, and which
            nodes.{{ end }}
          link: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q, pages='true'})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ if $labels.id }}alerts/{{ $labels.id | urlquery }}
            {{- else }}?stream={{ $labels.stream | urlquery }}{{ end }}{{ end }}
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgnetworkchanged

      # Fires for 15 minutes from the scrape that first shows a new last-spike time.
      - alert: MultiRdpgNetworkSpiked
        expr: |
          max by (namespace, job, stream) (max_over_time(multirdpg_last_spike_timestamp_seconds[15m])) > time() - 6 * 3600
          unless
          max by (namespace, job, stream) (max_over_time(multirdpg_last_spike_timestamp_seconds[15m]))
            <= max by (namespace, job, stream) (max_over_time(multirdpg_last_spike_timestamp_seconds[6h] offset 15m))
        labels:
          severity: info
        annotations:
          summary: The network {{ $labels.stream }} had one odd snapshot.
          description: Found at {{ $value | humanizeTimestamp }}. If it lasts, MultiRdpgNetworkChanged follows.
          link: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q, pages='true'})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/?stream={{ $labels.stream | urlquery }}{{ end }}
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgnetworkspiked

      # A stream is stale after three of its own intervals and ten minutes. One that has sent a single snapshot has no
      # interval yet, and gets two days.
      - alert: MultiRdpgStreamStale
        expr: |
          time() - max by (namespace, job, stream) (max_over_time(multirdpg_last_snapshot_timestamp_seconds[15m]))
          > (
            3 * max by (namespace, job, stream) (last_over_time(multirdpg_snapshot_interval_seconds[15m])) + 600
            or
            2 * 86400 * group by (namespace, job, stream) (last_over_time(multirdpg_last_snapshot_timestamp_seconds[15m]))
          )
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The stream {{ $labels.stream }} has stopped.
          description: Its last snapshot came {{ $value | humanizeDuration }} ago. Until the next, no change can be found.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgstreamstale

      # increase() cannot see a counter that is already above zero at its first scrape; the second term does.
      # A few late events are ordinary life: they fire only above five, and above one event in a hundred.
      - alert: MultiRdpgMessagesRefused
        expr: |
          sum by (namespace, job, reason) (
            increase(multirdpg_rejected_total[15m]) > 0
            or
            (multirdpg_rejected_total > 0 unless last_over_time(multirdpg_rejected_total[6h] offset 15m))
          )
          > on (namespace, job, reason) (
            label_replace(
              clamp_min(sum by (namespace, job) (increase(multirdpg_events_total[15m])) / 100, 5), "reason", "late", "", ""
            )
            or
            0 * group by (namespace, job, reason) (last_over_time(multirdpg_rejected_total[15m]))
          )
        labels:
          severity: warning
        annotations:
          summary: Snapshots are being refused ({{ $labels.reason }}).
          description: The dead-letter topic holds each refused message, with the cause.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgmessagesrefused

      # Minimums are compared, because lag rises and falls with each batch even when the workers keep up.
      - alert: MultiRdpgLagGrowing
        expr: |
          sum by (namespace, job) (min by (namespace, job, partition) (min_over_time(multirdpg_consumer_lag_messages[10m])))
          >
          sum by (namespace, job) (min by (namespace, job, partition) (min_over_time(multirdpg_consumer_lag_messages[10m] offset 10m)))
        for: 20m
        labels:
          severity: warning
        annotations:
          summary: The workers of {{ $labels.job }} are falling behind.
          description: At least {{ $value | humanize }} messages are waiting, so changes will be found late.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpglaggrowing

      # The first term finds workers that have never answered, by their job's name. The second finds any job that
      # had a worker in the last day and has none now, also when its targets have vanished.
      - alert: MultiRdpgWorkerDown
        expr: |
          max by (namespace, job) (up{job=~".*multirdpg.*"}) == 0
          or
          (group by (namespace, job) (last_over_time(multirdpg_ready[1d])) unless on (namespace, job) multirdpg_ready)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No worker of {{ $labels.job }} answers.
          # The steps are here too, because a worker that is down cannot serve the runbook.
          description: >-
            No network is being watched. Snapshots wait in Kafka until a worker is back. Read the end of the last log and
            the exit code: 2 is a wrong setting or topic, 1 a failure that the log names, and 137 most often too little memory.
          runbook_url: >-
            {{ range printf "topk(1, last_over_time(multirdpg_http_info{namespace=%q, job=%q}[1d]))" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgworkerdown

      - alert: MultiRdpgWorkerNotReady
        expr: multirdpg_ready == 0
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: The worker {{ $labels.instance }} is running but cannot work.
          description: It cannot reach Kafka, or has not loaded its state.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgworkernotready

      - alert: MultiRdpgWorkerBlocked
        expr: multirdpg_blocked > 0
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: Messages are waiting on {{ $labels.instance }} ({{ $labels.reason }}).
          description: Nothing is lost, but changes will be found late. The worker's /readyz and its log say what to do.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgworkerblocked

      - alert: MultiRdpgMemoryTooSmall
        expr: multirdpg_heap_needed_bytes > multirdpg_heap_limit_bytes
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The streams of {{ $labels.instance }} will outgrow its memory.
          description: Once their windows are full they need a heap of {{ $value | humanize1024 }}B. The log suggests a limit.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgmemorytoosmall

      - alert: MultiRdpgInputLost
        expr: |
          sum by (namespace, job) (
            increase(multirdpg_input_lost_total[1h]) > 0
            or
            (multirdpg_input_lost_total > 0 unless last_over_time(multirdpg_input_lost_total[6h] offset 1h))
          )
        labels:
          severity: critical
        annotations:
          summary: Kafka deleted messages before {{ $labels.job }} had read them.
          description: Those snapshots have no results. The log names the partitions.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpginputlost

      - alert: MultiRdpgTopicAtRisk
        expr: max by (namespace, job, risk) (multirdpg_topic_risk) == 1
        for: 15m
        labels:
          severity: info
        annotations:
          summary: A topic of {{ $labels.job }} can lose data ({{ $labels.risk }}).
          description: The worker's log says at its start what to change.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgtopicatrisk

      - alert: MultiRdpgMostMessagesRefused
        expr: max by (namespace, job, topic) (multirdpg_mostly_refused) == 1
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: Most messages of {{ $labels.topic }} are refused, so its networks are not being watched.
          description: The status page and the log show the fields that the messages have, and the option to pass.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgmostmessagesrefused

      # As for snapshots, minimums are compared.
      - alert: MultiRdpgEventLagGrowing
        expr: |
          sum by (namespace, job) (min by (namespace, job, partition) (min_over_time(multirdpg_events_lag_messages[10m])))
          >
          sum by (namespace, job) (min by (namespace, job, partition) (min_over_time(multirdpg_events_lag_messages[10m] offset 10m)))
        for: 20m
        labels:
          severity: warning
        annotations:
          summary: The workers of {{ $labels.job }} cut events more slowly than they come.
          description: At least {{ $value | humanize }} events are waiting, so changes will be found late.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgeventlaggrowing

      # A gap is most often found at the start, so the second term sees a counter that is above zero at its first scrape.
      - alert: MultiRdpgEventsLost
        expr: |
          sum by (namespace, job) (
            increase(multirdpg_event_gaps_total[15m]) > 0
            or
            (multirdpg_event_gaps_total > 0 unless last_over_time(multirdpg_event_gaps_total[6h] offset 15m))
          )
        labels:
          severity: warning
        annotations:
          summary: Retention deleted events before the workers of {{ $labels.job }} had read them.
          description: Their intervals have no snapshots. The log says which.
          runbook_url: >-
            {{ range printf "topk(1, multirdpg_http_info{namespace=%q, job=%q})" $labels.namespace $labels.job | query -}}
            {{ .Labels.url }}/{{ end }}docs/runbook.md#multirdpgeventslost
