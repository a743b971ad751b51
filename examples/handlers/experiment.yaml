apiVersion: cogwheel.dev/v1alpha1
kind: Experiment
metadata:
  name: tone
spec:
  target: {provider: Anthropic, model: YOUR-MODEL, secretRef: {name: anthropic}}
  source:
    github: {repository: acme/infra, secretRef: {name: github}}
    path: evals
    experiment: exp-tone
  autoReconcile: false # Only a push or a person starts a run.
---
apiVersion: cogwheel.dev/v1alpha1
kind: PathReconciler
metadata:
  name: evals
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  patterns: ['(evals/.+\.cog\.md)']
  handler:
    experiment: {name: tone}
