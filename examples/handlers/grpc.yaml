apiVersion: cogwheel.dev/v1alpha1
kind: PathReconciler
metadata:
  name: modules
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  patterns: ['(modules/[^/]+)/.+'] # One key for each folder.
  handler:
    grpc: {address: "reconciler.default.svc:8080"}
