# Every option on, for the tests.
name: networks
zone: Europe/Berlin
kafka:
  brokers: kafka-0.kafka:9093,kafka-1.kafka:9093
  group: networks
  client:
    security.protocol: SASL_SSL
    sasl.mechanism: SCRAM-SHA-512
    ssl.ca.location: /etc/multirdpg/secrets/ca/ca.crt
    message.max.bytes: 10000000
  clientFromSecrets:
    sasl.username: { name: kafka-login, key: username }
    sasl.password: { name: kafka-login, key: password }
  filesFromSecrets: { ca: kafka-ca }
topics: { snapshots: mail.snapshots, create: false }
events:
  topic: calls
  every: 1m
  columns: time=ts,source=call.from,target=call.to
  schemaRegistry: { url: "https://registry.example.com/", username: reader }
  schemaRegistryFromSecrets: { password: { name: registry-login, key: password } }
detector: { period: 7, minEffect: 0.25, dimension: auto }
privacy: { keyFromSecret: { name: privacy, key: key }, smallestCommunity: 5 }
files: { teams.csv: "ann,sales\nbo,legal\n" }
limits: { maxEdges: 20000000, idleExpiry: never }
worker: { shutdownTimeout: 2m }
http: { publicUrl: "https://example.com/networks", passwordFromSecret: { name: pages, key: password } }
metrics: { summaries: true }
networkPolicy:
  enabled: true
  from: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } } }]
image: { repository: example.com/multirdpg-monitor, tag: "1" }
imagePullSecrets: [{ name: pull }]
serviceMonitor: { enabled: true, labels: { release: prometheus } }
prometheusRule:
  enabled: true
  labels: { release: prometheus }
  alertLabels: { team: networks }
  runbookUrl: https://example.com/runbook
dashboard: { enabled: true }
keda: { enabled: true, lagThreshold: 1000000, triggerAuthentication: kafka-login, metadata: { tls: enable } }
podDisruptionBudget: { enabled: true }
serviceAccountName: worker
priorityClassName: high
podLabels: { team: networks }
podAnnotations: { example.com/owner: networks }
extraEnv: [{ name: TZ, value: UTC }]
nodeSelector: { kubernetes.io/arch: arm64 }
tolerations: [{ key: batch, operator: Exists }]
affinity:
  podAntiAffinity:
    requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey: kubernetes.io/hostname }]
topologySpreadConstraints: [{ maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: ScheduleAnyway }]
