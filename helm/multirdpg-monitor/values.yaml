# Only kafka.brokers is required. An unknown key is refused.
#
# kafka, topics, events, detector, privacy, limits, worker, metrics and logging are the sections of the worker's settings, and take every key of
# docs/settings.md with a small first letter.

# One deployment: the group is NAME, and the topics are NAME.snapshots and so on, unless they are set below.
name: ""
zone: UTC

kafka:
  # HOST:PORT, or several with commas between.
  brokers: ""
  # Empty gives the name, or else multirdpg.
  group: ""
  # Settings of librdkafka that are no secret.
  client: {}
  #   security.protocol: SASL_SSL
  #   sasl.mechanism: SCRAM-SHA-512
  #   ssl.ca.location: /etc/multirdpg/secrets/ca/ca.crt

  # Settings of librdkafka whose values are in existing Secrets.
  clientFromSecrets: {}
  #   sasl.username: { name: kafka-login, key: username }
  #   sasl.password: { name: kafka-login, key: password }

  # Existing Secrets, as FOLDER: SECRET. Each key of one becomes the file /etc/multirdpg/secrets/FOLDER/KEY.
  filesFromSecrets: {}
  #   ca: kafka-ca

topics: {}
#   snapshots: graph.snapshots
#   alerts: graph.alerts

# A topic of raw events, which the workers cut into snapshots.
events: {}
#   topic: calls
#   every: 1m
#   columns: time=ts,source=from,target=to,weight=bytes
#   schemaRegistry: { url: "https://registry:8081", username: reader }
#   schemaRegistryFromSecrets:
#     password: { name: registry-login, key: password }

detector: {}
#   period: 7
#   majorEvery: 30d
#   calendar: /etc/multirdpg/files/holidays.ics
#   communities: /etc/multirdpg/files/teams.csv

# Files for the detector, as NAME: TEXT, of up to 1 MiB in all. Each becomes /etc/multirdpg/files/NAME, and a change brings
# new pods. Give one as --set-file 'files.holidays\.ics=holidays.ics'. They lie in a ConfigMap: to keep a table of people
# in a Secret, use kafka.filesFromSecrets.
files: {}

# Detector settings for some streams. The first match wins.
streams: []
#   - { match: "mail-*", period: 7 }

privacy: {}
#   An existing Secret with the key under which ids become pseudonyms.
#   keyFromSecret: { name: multirdpg-privacy, key: key }
#   smallestCommunity: 5
#   These lie in a ConfigMap, so give pseudonyms.
#   erase: [p-sxt68g57rxpfpq3t]

limits: {}

worker:
  # In s or m. The pod's grace period is ten seconds longer.
  shutdownTimeout: 20s

http:
  # false serves only the metrics, the probes and the runbook.
  pages: true
  # Where people reach the pages, through your Ingress or proxy. Notifications link to it.
  # Empty gives the Service's address, which works only inside the cluster.
  publicUrl: ""
  # An existing Secret with the pages' password. The metrics and the probes stay open.
  passwordFromSecret: {}
  #   name: multirdpg-pages
  #   key: password

metrics: {}
#   Summaries hold node ids. By default they are left out when the pages are off or have a password.
#   summaries: true

logging:
  format: json

image:
  # No image is published: build the Dockerfile, push it to your registry, and name it here.
  repository: multirdpg-monitor
  # The chart's appVersion when empty. A digest wins over a tag.
  tag: ""
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# Workers share the input's partitions, so any beyond their number stand idle. Unused with KEDA.
replicaCount: 1

# docs/performance.md sizes a worker by its streams. There is no CPU limit, because the tests use every core they get.
resources:
  requests: { cpu: 500m, memory: 512Mi }
  limits: { memory: 2Gi }

probes:
  startup: { periodSeconds: 5, timeoutSeconds: 5, failureThreshold: 60 }
  liveness: { periodSeconds: 20, timeoutSeconds: 10, failureThreshold: 6 }
  readiness: { periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 3 }

# Together these meet the Pod Security Standard "restricted".
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  seccompProfile: { type: RuntimeDefault }
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

service:
  port: 9464

# Lets only these peers reach the workers' port: list your Prometheus, and your Ingress controller if it serves the pages.
# With none listed, it admits the pods of this namespace. Traffic to Kafka is not restricted.
networkPolicy:
  enabled: false
  from: []
  # - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }

# For the Prometheus Operator. Give each the labels that your Prometheus selects, such as release: kube-prometheus-stack.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
prometheusRule:
  enabled: false
  labels: {}
  # Added to each alert, for routing.
  alertLabels: {}
  # Where people on call read the runbook. By default the workers serve it, so there is none while all of them are down.
  runbookUrl: docs/runbook.md
  # The job label of the workers' series, if they are not scraped through serviceMonitor.
  job: ""

# A ConfigMap for Grafana's dashboard sidecar.
dashboard:
  enabled: false
  labels: { grafana_dashboard: "1" }

# Scales on lag, and never to zero: without a worker nobody would notice a stream going stale.
keda:
  enabled: false
  minReplicas: 1
  maxReplicas: 6
  # The waiting messages that call for one more worker.
  lagThreshold: 100
  # The same for events. Their offsets are committed about every ten seconds, so keep it well above ten seconds of events.
  eventLagThreshold: 5000000
  # KEDA reads the lag with its own client. For TLS or SASL, name an existing TriggerAuthentication.
  triggerAuthentication: ""
  # More settings of KEDA's Kafka scaler, as strings.
  metadata: {}

podDisruptionBudget:
  enabled: false
  maxUnavailable: 1

fullnameOverride: ""
serviceAccountName: ""
priorityClassName: ""
podLabels: {}
podAnnotations: {}
extraEnv: []
nodeSelector: {}
tolerations: []
affinity: {}
topologySpreadConstraints: []
