apiVersion: v1
kind: Namespace
metadata:
  name: cogwheel-system
  labels:
    pod-security.kubernetes.io/enforce: restricted
