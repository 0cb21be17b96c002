{{- with .Values.files }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "multirdpg.fullname" $ }}-files
  namespace: {{ $.Release.Namespace | quote }}
  labels:
    {{- include "multirdpg.labels" $ | nindent 4 }}
data:
  {{- toYaml . | nindent 2 }}
{{- end }}
