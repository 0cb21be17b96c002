# The Prometheus of compose.yaml. For your own, take the rule file and the scrape job.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [rules.yml]

scrape_configs:
  - job_name: multirdpg
    static_configs:
      - targets: ["worker:9464"]
