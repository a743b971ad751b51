apiVersion: cogwheel.dev/v1alpha1
kind: PathReconciler
metadata:
  name: policies
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  patterns: ['(policies/.+)']
  handler:
    http: {url: "http://checker.default.svc:8080/check"}
  issues:
    labels: [policy]
    maxOpen: 20
