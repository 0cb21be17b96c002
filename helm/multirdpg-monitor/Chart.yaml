apiVersion: v2
name: multirdpg-monitor
description: Finds changes in networks whose snapshots arrive on Kafka, and reports them to Kafka and Prometheus.
type: application
version: 0.3.0
appVersion: "0.3.0"
keywords: [kafka, prometheus, graph, change-detection]
