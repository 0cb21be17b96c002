apiVersion: v1
kind: Service
metadata:
  {{- include "multirdpg.metadata" (list . dict) | nindent 2 }}
spec:
  # The metrics and the status page matter most when a worker is not ready.
  publishNotReadyAddresses: true
  selector:
    {{- include "multirdpg.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.service.port }}
      targetPort: http
