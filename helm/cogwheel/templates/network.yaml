apiVersion: v1
kind: Service
metadata:
  {{- include "cogwheel.metadata" . | nindent 2 }}
spec:
  selector:
    {{- include "cogwheel.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ int .Values.port }}, targetPort: http, protocol: TCP}
    - {name: health, port: {{ int .Values.healthPort }}, targetPort: health, protocol: TCP}
{{- with .Values.ingress }}
{{- if .enabled }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "cogwheel.metadata" $ | nindent 2 }}
  {{- with .annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- if .tlsSecretName }}
  tls:
    - {hosts: [{{ .host | quote }}], secretName: {{ .tlsSecretName | quote }}}
  {{- end }}
  rules:
    - host: {{ required "ingress.host must name the host that GitHub calls" .host | quote }}
      http:
        paths:
          - path: /webhooks
            pathType: Prefix
            backend:
              service: {name: {{ include "cogwheel.fullname" $ }}, port: {name: http}}
{{- end }}
{{- end }}
{{- with .Values.networkPolicy }}
{{- if .enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "cogwheel.metadata" $ | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "cogwheel.selector" $ | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    {{- range $port, $peers := dict "http" .from "health" .metricsFrom }}
    - ports: [{port: {{ $port }}, protocol: TCP}]
      {{- with $peers }}
      from: {{ toJson . }}
      {{- end }}
    {{- end }}
    {{- /* A standby passes calls on to the leader. */}}
    {{- $replicas := list (dict "podSelector" (dict "matchLabels" (include "cogwheel.selector" $ | fromYaml))) }}
    - ports: [{port: http, protocol: TCP}]
      from: {{ toJson $replicas }}
  egress:
    - ports: [{port: http, protocol: TCP}]
      to: {{ toJson $replicas }}
    - ports: [{port: 8080, protocol: TCP}]
      to:
        - namespaceSelector: {}
          podSelector: {matchExpressions: [{key: cogwheel.dev/module, operator: Exists}]}
    {{- with .egress }}{{ toYaml . | nindent 4 }}{{ end }}
{{- end }}
{{- end }}
