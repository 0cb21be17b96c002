apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "multirdpg.metadata" (list . dict) | nindent 2 }}
data:
  appsettings.json: |
    {{- include "multirdpg.settings" . | nindent 4 }}
