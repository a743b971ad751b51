apiVersion: cogwheel.dev/v1alpha1
kind: PathReconciler
metadata:
  name: dockerfiles
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  patterns: ['((?:.+/)?Dockerfile)']
  handler:
    job:
      image: hadolint/hadolint:v2.12.0
      command: [hadolint, --format, sarif, $(COGWHEEL_FILE)]
      successExitCodes: [0, 1]
      resources: {limits: {memory: 256Mi}}
