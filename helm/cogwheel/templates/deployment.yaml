{{- if and (gt (int .Values.replicaCount) 1) (not .Values.leaderElect) }}
{{- fail "replicaCount above 1 needs leaderElect: two operators would open each issue twice" }}
{{- end -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "cogwheel.metadata" . | nindent 2 }}
spec:
  replicas: {{ int .Values.replicaCount }}
  strategy:
    type: {{ ternary "RollingUpdate" "Recreate" .Values.leaderElect }}
  selector:
    matchLabels:
      {{- include "cogwheel.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "cogwheel.selector" . | nindent 8 }}
        {{- with .Values.podLabels }}{{ toYaml . | nindent 8 }}{{ end }}
      {{- with .Values.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "cogwheel.fullname" . }}
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        {{- with .Values.runAsUser }}
        runAsUser: {{ int . }}
        {{- end }}
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: operator
          image: {{ include "cogwheel.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - operator
            - --bind-address={{ .Values.bindAddress }}
            - --advertise-address={{ .Values.advertiseAddress | default "$(POD_IP)" }}
            - --port={{ int .Values.port }}
            - --health-port={{ int .Values.healthPort }}
            - --leader-elect={{ .Values.leaderElect }}
            - --lease-name={{ include "cogwheel.leaseName" . }}
            - --github-writes-per-minute={{ int .Values.githubWritesPerMinute }}
            - --github-writes-per-hour={{ int .Values.githubWritesPerHour }}
            - --workqueue-server={{ .Values.workqueueServer }}
            - --mcp-server={{ .Values.mcpServer }}
            - --mcp-read-only={{ .Values.mcpReadOnly }}
            - --image={{ include "cogwheel.image" . }}
            - --image-pull-secrets={{ range $i, $secret := .Values.imagePullSecrets }}{{ if $i }},{{ end }}{{ $secret.name }}{{ end }}
            - --self-url={{ .Values.selfUrl | default (printf "http://%s.%s.svc:%d" (include "cogwheel.fullname" .) .Release.Namespace (int .Values.port)) }}
            - --log-format={{ .Values.logFormat }}
            - --log-level={{ .Values.logLevel }}
            {{- range $flag, $value := dict "watch-namespaces" (join "," .Values.watchNamespaces) "allowed-hosts" (join "," .Values.allowedHosts) "shard" .Values.shard "octo-sts-url" .Values.octoStsUrl }}
            {{- with $value }}
            - {{ printf "--%s=%s" $flag . | quote }}
            {{- end }}
            {{- end }}
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {apiVersion: v1, fieldPath: status.podIP}}
            {{- with .Values.extraEnv }}{{ toYaml . | nindent 12 }}{{ end }}
          ports:
            - {name: http, containerPort: {{ int .Values.port }}, protocol: TCP}
            - {name: health, containerPort: {{ int .Values.healthPort }}, protocol: TCP}
          startupProbe:
            httpGet: {path: /q/health/live, port: health}
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /q/health/live, port: health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: health}
            periodSeconds: 3
            timeoutSeconds: 3
          resources: {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 1Gi}}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "cogwheel.selector" . | nindent 14 }}
      {{- range $field := list "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with get $.Values $field }}
      {{ $field }}: {{ toJson . }}
      {{- end }}
      {{- end }}
{{- if .Values.podDisruptionBudget.enabled }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "cogwheel.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "cogwheel.selector" . | nindent 6 }}
{{- end }}
