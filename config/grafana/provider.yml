# Makes the Grafana of compose.yaml load dashboard.json.
apiVersion: 1
providers:
  - name: multirdpg
    type: file
    options:
      path: /etc/dashboards
