{{- define "cogwheel.rules" -}}
- apiGroups: [cogwheel.dev]
  resources: {{ include "cogwheel.kinds" (dict "root" . "suffix" "") }}
  verbs: [get, list, watch, patch]
- apiGroups: [cogwheel.dev]
  resources: {{ include "cogwheel.kinds" (dict "root" . "suffix" "/status") }}
  verbs: [get, patch]
- apiGroups: [""]
  resources: [secrets, pods/log]
  verbs: [get]
- apiGroups: [""]
  resources: [configmaps]
  verbs: [get, create, update, delete]
- apiGroups: [""]
  resources: [pods]
  verbs: [get, list, watch]
- apiGroups: [batch]
  resources: [jobs]
  verbs: [get, create, delete]
- apiGroups: [cogwheel.dev]
  resources: [issuesets]
  verbs: [create, delete]
- apiGroups: [""]
  resources: [events, secrets]
  verbs: [create]
- apiGroups: [""]
  resources: [secrets]
  verbs: [patch]
- apiGroups: [""]
  resources: [services]
  verbs: [get, list, watch, create, patch, delete]
- apiGroups: [apps]
  resources: [deployments]
  verbs: [get, list, watch, create, patch, delete]
{{- if .Values.octoStsUrl }}
- apiGroups: [""]
  resources: [serviceaccounts]
  verbs: [get]
- apiGroups: [""]
  resources: [serviceaccounts/token]
  verbs: [create]
{{- end }}
{{- end }}

{{- /* A role with its binding: in .namespace, or for the whole cluster where that is empty. */}}
{{- define "cogwheel.grant" }}
{{- $kind := ternary "ClusterRole" "Role" (empty .namespace) }}
{{- range $object := list $kind (print $kind "Binding") }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $object }}
metadata:
  name: {{ $.name }}
  {{- with $.namespace }}
  namespace: {{ . | quote }}
  {{- end }}
  labels:
    {{- include "cogwheel.labels" $.root | nindent 4 }}
{{- if eq $object $kind }}
rules:
  {{- $.rules | nindent 2 }}
{{- else }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: {{ $kind }}, name: {{ $.name }}}
subjects:
  - {kind: ServiceAccount, name: {{ include "cogwheel.fullname" $.root }}, namespace: {{ $.root.Release.Namespace | quote }}}
{{- end }}
{{- end }}
{{- end }}

{{- define "cogwheel.reviewRules" -}}
- apiGroups: [authentication.k8s.io]
  resources: [tokenreviews]
  verbs: [create]
- apiGroups: [authorization.k8s.io]
  resources: [subjectaccessreviews]
  verbs: [create]
{{- end }}

{{- define "cogwheel.leaseRules" -}}
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  verbs: [create]
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  resourceNames: [{{ include "cogwheel.leaseName" . }}{{ with .Values.shard }}-{{ sha256sum . | trunc 8 }}{{ end }}]
  verbs: [get, patch]
{{- end -}}

apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "cogwheel.metadata" . | nindent 2 }}
{{- range .Values.watchNamespaces | default (list "") }}
{{- include "cogwheel.grant" (dict "root" $ "namespace" . "name" (include "cogwheel.clusterName" $) "rules" (include "cogwheel.rules" $)) }}
{{- end }}
{{- include "cogwheel.grant" (dict "root" . "namespace" "" "name" (print (include "cogwheel.clusterName" .) "-reviews") "rules" (include "cogwheel.reviewRules" .)) }}
{{- if .Values.leaderElect }}
{{- include "cogwheel.grant" (dict "root" . "namespace" .Release.Namespace "name" (print (include "cogwheel.fullname" .) "-lease") "rules" (include "cogwheel.leaseRules" .)) }}
{{- end }}
