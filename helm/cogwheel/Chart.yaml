apiVersion: v2
name: cogwheel
description: A Kubernetes operator that keeps GitHub issues true.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
