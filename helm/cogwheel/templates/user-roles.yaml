{{- if .Values.rbac.aggregate }}
{{- range $role, $verbs := dict "view" "get, list, watch" "edit" "create, update, patch, delete, deletecollection" }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: {{ include "cogwheel.clusterName" $ }}-{{ $role }}
  labels:
    {{- include "cogwheel.labels" $ | nindent 4 }}
    rbac.authorization.k8s.io/aggregate-to-{{ $role }}: "true"
rules:
  - apiGroups: [cogwheel.dev]
    resources: {{ include "cogwheel.kinds" (dict "root" $ "suffix" "") }}
    verbs: [{{ $verbs }}]
  - apiGroups: [cogwheel.dev]
    resources: [modalitymodules/scale]
    verbs: [{{ eq $role "view" | ternary "get" "update, patch" }}]
  - apiGroups: [cogwheel.dev]
    resources: [pathreconcilers/queue]
    verbs: [{{ eq $role "view" | ternary "get" "create" }}]
  {{- /* The bus holds what people said, so view is kept from it as it is from Secrets. */}}
  {{- if eq $role "edit" }}
  - apiGroups: [cogwheel.dev]
    resources: [modalitymodules/bus]
    verbs: [get, create]
  {{- end }}
{{- end }}
{{- end }}
