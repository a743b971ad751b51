{{- if .Values.serviceMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "cogwheel.metadata" . | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels:
      {{- include "cogwheel.selector" . | nindent 6 }}
  endpoints:
    - {port: health, path: /q/metrics, interval: {{ .Values.serviceMonitor.interval }}}
{{- end }}
{{- if .Values.alerts.enabled }}
{{- $ours := printf "namespace=%q,job=%q" .Release.Namespace (include "cogwheel.fullname" .) }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "cogwheel.metadata" . | nindent 2 }}
    {{- with .Values.alerts.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  groups:
    - name: cogwheel
      rules:
        - alert: CogwheelHasNoLeader
          expr: absent(cogwheel_leader{ {{- $ours -}} } == 1)
          for: 5m
          labels: {severity: critical}
          annotations: {summary: No replica of Cogwheel is running the controllers.}
        - alert: CogwheelResourcesStalled
          expr: sum by (kind) (cogwheel_resources{ {{- $ours }},state="stalled"}) > 0
          for: 15m
          labels: {severity: warning}
          annotations: {summary: Resources need a person. `kubectl get cogwheel -A` says why.}
        - alert: CogwheelGitHubFailing
          expr: sum(rate(cogwheel_github_requests_total{ {{- $ours }},status=~"5..|401|none"}[10m])) / sum(rate(cogwheel_github_requests_total{ {{- $ours -}} }[10m])) > 0.25
          for: 15m
          labels: {severity: warning}
          annotations: {summary: More than a quarter of the requests to GitHub fail.}
        - alert: CogwheelGitHubQuotaLow
          expr: min(cogwheel_github_quota_remaining{ {{- $ours -}} }) < 250
          for: 15m
          labels: {severity: warning}
          annotations: {summary: A credential has nearly used its hourly quota.}
{{- end }}
