{{- define "cogwheel.fullname" -}}
{{ ternary .Release.Name (printf "%s-cogwheel" .Release.Name) (contains "cogwheel" .Release.Name) | trunc 63 | trimSuffix "-" }}
{{- end }}

{{/* Releases of one name in two namespaces must not share a role. */}}
{{- define "cogwheel.clusterName" -}}
{{ include "cogwheel.fullname" . }}-{{ .Release.Namespace }}
{{- end }}

{{- define "cogwheel.selector" -}}
app.kubernetes.io/name: cogwheel
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "cogwheel.labels" -}}
{{ include "cogwheel.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version }}
{{- end }}

{{/* The name and labels of an object in the release's namespace. It ends inside the labels. */}}
{{- define "cogwheel.metadata" -}}
name: {{ include "cogwheel.fullname" . }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "cogwheel.labels" . | nindent 2 }}
{{- end }}

{{- define "cogwheel.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{- define "cogwheel.leaseName" -}}
{{ .Values.leaseName | default (include "cogwheel.fullname" .) }}
{{- end }}

{{/* The plural of every kind, with an optional suffix, as a YAML list. */}}
{{- define "cogwheel.kinds" -}}
{{- $names := list }}
{{- range $path, $_ := .root.Files.Glob "definitions/*.yaml" }}
{{- $names = append $names (print (base $path | trimSuffix ".yaml") $.suffix) }}
{{- end -}}
[{{ join ", " $names }}]
{{- end }}
