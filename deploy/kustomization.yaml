apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - namespace.yaml
  - cogwheel.yaml
# Name the image that you pushed:
# images:
#   - {name: localhost/cogwheel, newName: registry.example.com/cogwheel}
