{{- /* Helm never upgrades what is in a chart's crds folder, so these are templates. */}}
{{- if .Values.crds.enabled }}
{{- $metadata := ternary "\nmetadata:\n  annotations:\n    helm.sh/resource-policy: keep\n" "\nmetadata:\n" .Values.crds.keep }}
{{- range $path, $_ := .Files.Glob "definitions/*.yaml" }}
---
{{ $.Files.Get $path | replace "\nmetadata:\n" $metadata }}
{{- end }}
{{- end }}
