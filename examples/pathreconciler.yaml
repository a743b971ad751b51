apiVersion: cogwheel.dev/v1alpha1
kind: PathReconciler
metadata:
  name: configs
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  patterns: ['(configs/.+\.yaml)']
  handler:
    rules:
      - {id: no-latest, message: Pin the image., mustNotMatch: ':latest\b'}
      - {id: owner, message: Name an owner., cel: has(doc.owner)}
