{{- if .Values.keda.enabled }}
{{- if gt (int .Values.keda.minReplicas) (int .Values.keda.maxReplicas) }}
{{- fail "keda.minReplicas is above keda.maxReplicas; lower the one or raise the other" }}
{{- end }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "multirdpg.metadata" (list . dict) | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ include "multirdpg.fullname" . }}
  minReplicaCount: {{ .Values.keda.minReplicas }}
  maxReplicaCount: {{ .Values.keda.maxReplicas }}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          # Each step is a rebalance and a state load, so a lull between batches should not cause one.
          stabilizationWindowSeconds: 900
  triggers:
    {{- $thresholds := list (list (include "multirdpg.topic" (list . "snapshots")) .Values.keda.lagThreshold) }}
    {{- with (.Values.events).topic }}
    {{- $thresholds = append $thresholds (list . ($.Values.keda.eventLagThreshold | default 5000000)) }}
    {{- end }}
    {{- range $thresholds }}
    - type: kafka
      {{- $trigger := dict "bootstrapServers" $.Values.kafka.brokers "consumerGroup" (include "multirdpg.group" $) "topic" (first .) }}
      {{- $_ := set $trigger "lagThreshold" (last . | int | toString) }}
      {{- $_ := set $trigger "offsetResetPolicy" "earliest" }}
      metadata:
        {{- mergeOverwrite $trigger $.Values.keda.metadata | toYaml | nindent 8 }}
      {{- with $.Values.keda.triggerAuthentication }}
      authenticationRef:
        name: {{ . }}
      {{- end }}
    {{- end }}
{{- end }}
