image:
  repository: localhost/cogwheel # No image is published: build one with `make image` and push it.
  tag: "" # Default: the chart's appVersion.
  pullPolicy: IfNotPresent
imagePullSecrets: []
replicaCount: 1

# The operator's flags, in camel case. docs/install.md explains them.
watchNamespaces: []
shard: ""
leaderElect: true
leaseName: "" # Default: the release's full name.
allowedHosts: []
githubWritesPerMinute: 60
githubWritesPerHour: 450
octoStsUrl: ""
workqueueServer: false
mcpServer: false
mcpReadOnly: false
selfUrl: "" # Default: the release's Service.
logFormat: json
logLevel: info
bindAddress: 0.0.0.0
advertiseAddress: "" # Default: the pod's IP.
port: 8080
healthPort: 9000

crds:
  enabled: true # One release in a cluster owns them.
  keep: true # Without this, uninstalling deletes every Cogwheel resource.
rbac:
  aggregate: true # Lets the built-in view, edit and admin roles cover Cogwheel's kinds.

resources:
  requests: {cpu: 100m, memory: 256Mi}
  limits: {memory: 512Mi}
runAsUser: 65532 # null where the platform assigns one, as OpenShift does.
extraEnv: [] # Such as HTTPS_PROXY and NO_PROXY.
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
priorityClassName: ""

podDisruptionBudget:
  enabled: true
networkPolicy:
  enabled: false
  from: [] # Who may reach the main port, beside the replicas; empty means anyone.
  metricsFrom: [] # Who may reach the health port; empty means anyone.
  egress: # DNS, and HTTPS to the API server and GitHub. Add the ports of your handlers.
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}, {port: 443, protocol: TCP}, {port: 6443, protocol: TCP}]
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
alerts:
  enabled: false
  labels: {}
ingress: # Routes /webhooks and nothing else.
  enabled: false
  host: ""
  className: ""
  tlsSecretName: ""
  annotations: {}
