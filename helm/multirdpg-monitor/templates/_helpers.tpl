{{/* Short enough for a label's value, also with "-dashboard" after it. */}}
{{- define "multirdpg.fullname" -}}
{{- $name := contains "multirdpg" .Release.Name | ternary .Release.Name (printf "%s-multirdpg" .Release.Name) }}
{{- .Values.fullnameOverride | default $name | trunc 53 | trimSuffix "-" }}
{{- end }}

{{- define "multirdpg.selector" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "multirdpg.labels" -}}
{{ include "multirdpg.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/component: worker
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Takes a list: the root, and the labels to add. */}}
{{- define "multirdpg.metadata" -}}
{{- $root := first . -}}
name: {{ include "multirdpg.fullname" $root }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- merge (include "multirdpg.labels" $root | fromYaml) (last .) | toYaml | nindent 2 }}
{{- end }}

{{/* The group and the topics that the worker will use. */}}
{{- define "multirdpg.group" -}}
{{- .Values.kafka.group | default (get (.Values.kafka.client | default dict) "group.id") | default .Values.name | default "multirdpg" }}
{{- end }}

{{/* Takes a list: the root, and the topic's key. */}}
{{- define "multirdpg.topic" -}}
{{- $values := (first .).Values }}
{{- get ($values.topics | default dict) (last .) | default (printf "%s.%s" ($values.name | default "graph") (last .)) }}
{{- end }}

{{/* The worker's settings file. Its sections are the values of the same names. */}}
{{- define "multirdpg.settings" -}}
{{- range $setting, $_ := .Values.kafka.client }}
{{- if regexMatch `(password|passphrase|secret|key\.pem)$` $setting }}
{{- fail (printf "kafka.client would put %s in a ConfigMap; name its Secret under kafka.clientFromSecrets" $setting) }}
{{- end }}
{{- end }}
{{- $settings := pick .Values "name" "zone" "topics" "detector" "streams" "limits" "worker" "metrics" "logging" }}
{{- $_ := set $settings "kafka" (pick .Values.kafka "brokers" "group" "client") }}
{{- $_ := set $settings "events" (omit (.Values.events | default dict) "schemaRegistryFromSecrets") }}
{{- $_ := set $settings "privacy" (omit (.Values.privacy | default dict) "keyFromSecret") }}
{{- $service := printf "http://%s.%s.svc:%d" (include "multirdpg.fullname" .) .Release.Namespace (int .Values.service.port) }}
{{- /* An upgrade with --reuse-values from a release without these values has none. */}}
{{- $http := .Values.http | default dict }}
{{- $_ := set $settings "http" (dict "listen" "0.0.0.0:9464" "pages" (dig "pages" true $http) "publicUrl" ($http.publicUrl | default $service)) }}
{{- toPrettyJson $settings }}
{{- end }}
