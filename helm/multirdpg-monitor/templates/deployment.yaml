apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "multirdpg.metadata" (list . dict) | nindent 2 }}
spec:
  {{- if not .Values.keda.enabled }}
  replicas: {{ .Values.replicaCount }}
  {{- end }}
  selector:
    matchLabels:
      {{- include "multirdpg.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "multirdpg.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      annotations:
        {{- /* The worker reads its settings once, so new settings must bring new pods. */}}
        {{- merge (dict "checksum/config" (print (include "multirdpg.settings" .) (toJson .Values.files) | sha256sum)) .Values.podAnnotations | toYaml | nindent 8 }}
    spec:
      # The worker's own deadline, and time to exit after it.
      {{- $deadline := .Values.worker.shutdownTimeout }}
      terminationGracePeriodSeconds: {{ regexFind "[0-9]+" $deadline | atoi | mul (hasSuffix "m" $deadline | ternary 60 1) | add 10 }}
      automountServiceAccountToken: false
      # A Service's variables would start with MULTIRDPG_, as the worker's settings do.
      enableServiceLinks: false
      {{- range $key := list "serviceAccountName" "priorityClassName" "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "topologySpreadConstraints" }}
      {{- with index $.Values $key }}
      {{- dict $key . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      containers:
        - name: worker
          {{- $version := empty .Values.image.digest | ternary (printf ":%s" (.Values.image.tag | default .Chart.AppVersion)) (printf "@%s" .Values.image.digest) }}
          image: {{ print .Values.image.repository $version | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [run, --config, /etc/multirdpg/settings/appsettings.json]
          {{- if or .Values.kafka.clientFromSecrets (.Values.events).schemaRegistryFromSecrets (.Values.http).passwordFromSecret (.Values.privacy).keyFromSecret .Values.extraEnv }}
          env:
            {{- range $setting, $secret := .Values.kafka.clientFromSecrets }}
            - name: MULTIRDPG_KAFKA__CLIENT__{{ $setting | upper | replace "." "_" }}
              valueFrom:
                secretKeyRef:
                  {{- toYaml $secret | nindent 18 }}
            {{- end }}
            {{- range $setting, $secret := (.Values.events).schemaRegistryFromSecrets }}
            - name: MULTIRDPG_EVENTS__SCHEMAREGISTRY__{{ $setting | upper }}
              valueFrom:
                secretKeyRef:
                  {{- toYaml $secret | nindent 18 }}
            {{- end }}
            {{- with (.Values.http).passwordFromSecret }}
            - name: MULTIRDPG_HTTP__PASSWORD
              valueFrom:
                secretKeyRef:
                  {{- toYaml . | nindent 18 }}
            {{- end }}
            {{- with (.Values.privacy).keyFromSecret }}
            - name: MULTIRDPG_PRIVACY__KEY
              valueFrom:
                secretKeyRef:
                  {{- toYaml . | nindent 18 }}
            {{- end }}
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          {{- end }}
          ports:
            - name: http
              containerPort: 9464
          # Liveness uses /healthz, which also answers during a state load or a Kafka outage, so neither gets a pod killed.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            {{- toYaml .Values.probes.startup | nindent 12 }}
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            {{- toYaml .Values.probes.liveness | nindent 12 }}
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            {{- toYaml .Values.probes.readiness | nindent 12 }}
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            {{- toYaml .Values.securityContext | nindent 12 }}
          volumeMounts:
            - { name: settings, mountPath: /etc/multirdpg/settings, readOnly: true }
            {{- range $folder, $_ := .Values.kafka.filesFromSecrets }}
            - { name: "secret-{{ $folder }}", mountPath: "/etc/multirdpg/secrets/{{ $folder }}", readOnly: true }
            {{- end }}
            {{- if .Values.files }}
            - { name: files, mountPath: /etc/multirdpg/files, readOnly: true }
            {{- end }}
      volumes:
        - name: settings
          configMap:
            name: {{ include "multirdpg.fullname" . }}
        {{- if .Values.files }}
        - name: files
          configMap:
            name: {{ include "multirdpg.fullname" . }}-files
        {{- end }}
        {{- range $folder, $secret := .Values.kafka.filesFromSecrets }}
        - name: secret-{{ $folder }}
          secret:
            secretName: {{ $secret | quote }}
        {{- end }}
