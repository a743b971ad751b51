# Generated from the Java types by `make crds`.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: pathreconcilers.cogwheel.dev
spec:
  group: cogwheel.dev
  names:
    kind: PathReconciler
    categories:
    - cogwheel
    plural: pathreconcilers
    shortNames:
    - pathr
    singular: pathreconciler
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - name: Ready
      type: string
      jsonPath: ".status.conditions[?(@.type==\"Ready\")].status"
    - name: Sync
      type: string
      jsonPath: .status.sync
    - name: Health
      type: string
      jsonPath: .status.health
    - name: Findings
      type: integer
      jsonPath: .status.findings
    - name: Paths
      type: integer
      jsonPath: .status.paths
    - name: Queued
      type: integer
      jsonPath: .status.queue.queued
    - name: Message
      type: string
      jsonPath: ".status.conditions[?(@.type==\"Ready\")].message"
    - name: Age
      type: date
      jsonPath: .metadata.creationTimestamp
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          spec:
            properties:
              branch:
                description: "The branch to watch. Default: the repository's."
                maxLength: 255
                minLength: 1
                type: string
              concurrency:
                default: 20
                description: How many keys are worked on at once.
                maximum: 200
                minimum: 1
                type: integer
              dependsOn:
                description: Resources in this namespace that must be Ready before this one is worked on.
                items:
                  properties:
                    kind:
                      description: The kind of the resource to wait for.
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be IssueSet, PathReconciler, Experiment or ModalityModule"
                        rule: "self in ['IssueSet', 'PathReconciler', 'Experiment', 'ModalityModule']"
                    name:
                      description: "Its name, in this namespace."
                      maxLength: 253
                      minLength: 1
                      type: string
                  required:
                  - kind
                  - name
                  type: object
                maxItems: 32
                type: array
              dryRun:
                default: false
                description: "Plans and reports in status.plan, and changes nothing."
                type: boolean
              exclude:
                description: RE2 expressions over the whole path. What they match is left out.
                items:
                  maxLength: 1000
                  minLength: 1
                  type: string
                maxItems: 50
                type: array
              github:
                description: The repository to watch.
                properties:
                  repository:
                    description: "The repository, as OWNER/NAME."
                    maxLength: 140
                    type: string
                    x-kubernetes-validations:
                    - message: "must be OWNER/NAME, such as acme/infra, with no URL"
                      rule: "self.matches('^[A-Za-z0-9_-]+/[.]*[A-Za-z0-9_-][A-Za-z0-9_.-]*$')"
                  secretRef:
                    description: "The Secret with the credential: token; or appId and privateKey; or octoStsIdentity and serviceAccount. Its optional url and ca.crt lead to GitHub Enterprise."
                    properties:
                      name:
                        description: The name of a Secret in this namespace.
                        maxLength: 253
                        pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                        type: string
                    required:
                    - name
                    type: object
                required:
                - repository
                - secretRef
                type: object
              handler:
                description: What works on a key. Give exactly one.
                properties:
                  experiment:
                    description: An Experiment to run again at each push.
                    properties:
                      name:
                        description: "Its name, in this namespace."
                        maxLength: 253
                        pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                        type: string
                    required:
                    - name
                    type: object
                  grpc:
                    description: "A reconciler that speaks chainguard.workqueue, and does its own writing."
                    properties:
                      address:
                        description: "HOST:PORT for plaintext, or https://HOST for TLS."
                        maxLength: 300
                        minLength: 1
                        type: string
                      timeout:
                        default: 15m
                        description: How long one call may take.
                        maxLength: 32
                        type: string
                        x-kubernetes-validations:
                        - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                          rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
                    required:
                    - address
                    type: object
                  http:
                    description: An endpoint that gets a POST for each key.
                    properties:
                      secretRef:
                        description: "A Secret with url, and optionally token and ca.crt."
                        properties:
                          name:
                            description: The name of a Secret in this namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                            type: string
                        required:
                        - name
                        type: object
                      timeout:
                        default: 1m
                        description: How long one call may take.
                        maxLength: 32
                        type: string
                        x-kubernetes-validations:
                        - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                          rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
                      url:
                        description: "The endpoint, if it needs no credential."
                        maxLength: 2048
                        minLength: 1
                        type: string
                    type: object
                    x-kubernetes-validations:
                    - message: "give url or secretRef, not both: a credential goes only to the url in its Secret"
                      rule: has(self.url) != has(self.secretRef)
                  job:
                    description: "A Kubernetes Job for each key, which prints its findings."
                    properties:
                      args:
                        description: The arguments. $(COGWHEEL_FILE) is the mounted file.
                        items:
                          type: string
                        maxItems: 64
                        type: array
                      command:
                        description: Replaces the image's entry point.
                        items:
                          type: string
                        maxItems: 64
                        type: array
                      env:
                        description: "Variables, beside the COGWHEEL_ ones."
                        items:
                          properties:
                            name:
                              description: The variable's name.
                              maxLength: 253
                              minLength: 1
                              type: string
                            value:
                              description: Its value.
                              type: string
                            valueFrom:
                              description: Where its value is kept.
                              properties:
                                configMapKeyRef:
                                  description: An entry of a ConfigMap.
                                  properties:
                                    key:
                                      description: A key of its data or binaryData.
                                      maxLength: 253
                                      minLength: 1
                                      type: string
                                    name:
                                      description: The name of a ConfigMap in this namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                                secretKeyRef:
                                  description: An entry of a Secret.
                                  properties:
                                    key:
                                      description: One of its keys.
                                      maxLength: 253
                                      minLength: 1
                                      type: string
                                    name:
                                      description: The name of a Secret in this namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                              type: object
                              x-kubernetes-validations:
                              - message: give one of secretKeyRef and configMapKeyRef
                                rule: has(self.secretKeyRef) != has(self.configMapKeyRef)
                          required:
                          - name
                          type: object
                          x-kubernetes-validations:
                          - message: "give value or valueFrom, not both"
                            rule: '!(has(self.value) && has(self.valueFrom))'
                        maxItems: 64
                        type: array
                      image:
                        description: The image to run.
                        maxLength: 512
                        minLength: 1
                        type: string
                      imagePullSecrets:
                        description: Secrets for pulling the image.
                        items:
                          properties:
                            name:
                              description: The name of a Secret in this namespace.
                              maxLength: 253
                              pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                              type: string
                          required:
                          - name
                          type: object
                        maxItems: 16
                        type: array
                      resources:
                        description: The container's requests and limits.
                        properties:
                          limits:
                            additionalProperties:
                              x-kubernetes-preserve-unknown-fields: true
                            description: "What it may use, such as memory: 256Mi."
                            type: object
                          requests:
                            additionalProperties:
                              x-kubernetes-preserve-unknown-fields: true
                            description: "What the container needs, such as cpu: 100m."
                            type: object
                        type: object
                      runAsUser:
                        default: 65532
                        description: "The user to run as, whatever the image says."
                        minimum: 1
                        type: integer
                        maximum: 2147483647
                      successExitCodes:
                        default:
                        - 0
                        description: Exit codes that are no failure. Add 1 for a linter that exits so on findings.
                        items:
                          type: integer
                          minimum: 0
                          maximum: 2147483647
                        maxItems: 16
                        minItems: 1
                        type: array
                      timeout:
                        default: 10m
                        description: The Job's deadline.
                        maxLength: 32
                        type: string
                        x-kubernetes-validations:
                        - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                          rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
                    required:
                    - image
                    type: object
                  rules:
                    description: Checks that the operator makes itself.
                    items:
                      properties:
                        cel:
                          description: "A CEL expression over doc, path and content that must be true for each document."
                          maxLength: 4000
                          minLength: 1
                          type: string
                        id:
                          description: Names the finding. Rules with one id share an issue.
                          maxLength: 100
                          minLength: 1
                          type: string
                        message:
                          description: What to tell whoever broke the rule.
                          maxLength: 1000
                          type: string
                        mustMatch:
                          description: An RE2 expression that the file must hold.
                          maxLength: 1000
                          minLength: 1
                          type: string
                        mustNotMatch:
                          description: An RE2 expression that the file must not hold.
                          maxLength: 1000
                          minLength: 1
                          type: string
                      required:
                      - id
                      type: object
                      x-kubernetes-validations:
                      - message: "give exactly one of mustMatch, mustNotMatch and cel"
                        rule: "[has(self.mustMatch), has(self.mustNotMatch), has(self.cel)].exists_one(given, given)"
                    maxItems: 100
                    minItems: 1
                    type: array
                type: object
                x-kubernetes-validations:
                - message: "give exactly one of rules, job, http, grpc and experiment"
                  rule: "[has(self.rules), has(self.job), has(self.http), has(self.grpc), has(self.experiment)].exists_one(given, given)"
              interval:
                default: 1m
                description: "How often to look again, such as 30s, 5m or 1h30m. At least 1s."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              issues:
                description: "Settings for the IssueSets that findings become, one for each path."
                properties:
                  closeMessage:
                    description: A comment to post when an issue is closed.
                    maxLength: 10000
                    type: string
                  deletionPolicy:
                    description: "What becomes of the open issues when this resource is deleted. Default: Close."
                    enum:
                    - Close
                    - Orphan
                    type: string
                  github:
                    description: "Where the issues live. For a PathReconciler, the watched repository by default."
                    properties:
                      repository:
                        description: "The repository, as OWNER/NAME."
                        maxLength: 140
                        type: string
                        x-kubernetes-validations:
                        - message: "must be OWNER/NAME, such as acme/infra, with no URL"
                          rule: "self.matches('^[A-Za-z0-9_-]+/[.]*[A-Za-z0-9_-][A-Za-z0-9_.-]*$')"
                      secretRef:
                        description: "The Secret with the credential: token; or appId and privateKey; or octoStsIdentity and serviceAccount. Its optional url and ca.crt lead to GitHub Enterprise."
                        properties:
                          name:
                            description: The name of a Secret in this namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                            type: string
                        required:
                        - name
                        type: object
                    required:
                    - repository
                    - secretRef
                    type: object
                  identity:
                    description: "Names the data block and the labels. Default: cogwheel."
                    maxLength: 64
                    type: string
                    x-kubernetes-validations:
                    - message: "must be at most 20 bytes of letters, digits, dots, hyphens and underscores"
                      rule: "self.matches('^[\\\\pL\\\\pN_][\\\\pL\\\\pN_.-]*$') && size(bytes(self)) <= 20"
                  labels:
                    description: "Labels for every issue, as written."
                    items:
                      maxLength: 50
                      type: string
                    maxItems: 20
                    type: array
                    x-kubernetes-validations:
                    - message: a label cannot be blank or hold a comma; give each label as its own entry
                      rule: "self.all(label, !label.contains(',') && label.trim() != '')"
                  maxIssues:
                    default: 25
                    description: The most issues for one path. Further findings wait.
                    maximum: 1000
                    minimum: 1
                    type: integer
                  maxOpen:
                    default: 100
                    description: The most open issues in all. Further findings wait.
                    maximum: 10000
                    minimum: 0
                    type: integer
                  prune:
                    description: "Closes the issues whose finding is gone. Default: true."
                    type: boolean
                  template:
                    description: "Templates, each of which replaces its default."
                    properties:
                      assignees:
                        description: Logins to assign.
                        items:
                          maxLength: 256
                          type: string
                        maxItems: 10
                        type: array
                      body:
                        description: Cogwheel's part of the body.
                        maxLength: 65536
                        type: string
                      labels:
                        description: Labels.
                        items:
                          maxLength: 256
                          type: string
                        maxItems: 20
                        type: array
                      title:
                        description: The title.
                        maxLength: 1024
                        minLength: 1
                        type: string
                    type: object
                  whenClosed:
                    description: "What to do when a person closed a wanted issue. Default: Respect."
                    enum:
                    - Reopen
                    - Respect
                    type: string
                type: object
              maxRetry:
                default: 100
                description: After this many failed attempts a key is a dead letter. 0 tries for ever.
                minimum: 0
                type: integer
                maximum: 2147483647
              patterns:
                description: "RE2 expressions over the whole path, each with one capture group, which is the key. The first match wins."
                items:
                  maxLength: 1000
                  minLength: 1
                  type: string
                maxItems: 50
                minItems: 1
                type: array
              resyncPeriod:
                default: 6h
                description: "Every path is queued once in this time, spread over it."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              suspend:
                default: false
                description: Stops all work on this resource until it is false again.
                type: boolean
              wave:
                default: 0
                description: "Order among equals in a plan of several resources: lower comes first."
                maximum: 1000
                minimum: -1000
                type: integer
            required:
            - github
            - handler
            - patterns
            type: object
            description: What is wanted.
          status:
            properties:
              branch:
                description: The branch that is watched.
                type: string
              commit:
                description: The last commit whose changes were queued.
                type: string
              conditions:
                description: "Ready, and Reconciling or Stalled while they hold, as kstatus reads them."
                items:
                  properties:
                    lastTransitionTime:
                      description: When the status last changed.
                      type: string
                    message:
                      description: "The cause and its cure, for people."
                      type: string
                    observedGeneration:
                      description: The generation that this condition speaks of.
                      maximum: 9007199254740991
                      type: integer
                      minimum: 0
                    reason:
                      description: "The cause, as one word."
                      type: string
                    status:
                      description: True or False.
                      type: string
                    type:
                      description: "Ready, Reconciling or Stalled."
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                type: array
                x-kubernetes-list-type: map
                x-kubernetes-list-map-keys:
                - type
              failures:
                description: "The first 10 keys that failed: dead letters, then those being retried, then rejected ones."
                items:
                  properties:
                    error:
                      description: The last error.
                      type: string
                    key:
                      description: "The path, or another key as it was given."
                      type: string
                    state:
                      description: "DeadLetter, Retrying or Rejected."
                      type: string
                  type: object
                type: array
              findings:
                description: "How many findings there are, counting those with one id in one path once."
                type: integer
                minimum: 0
                maximum: 2147483647
              health:
                description: "How the resource is doing, in Argo CD's words."
                enum:
                - Degraded
                - Healthy
                - Missing
                - Progressing
                - Suspended
                type: string
              lastFailure:
                description: The last failure that has ended.
                properties:
                  endedAt:
                    description: When it ended.
                    type: string
                  message:
                    description: Its message.
                    type: string
                  reason:
                    description: The reason that Ready had.
                    type: string
                required:
                - endedAt
                - message
                - reason
                type: object
              lastHandledReconcileAt:
                description: The last value of the annotation cogwheel.dev/reconcile-requested-at that was handled.
                type: string
              observedGeneration:
                description: The generation of the spec that this status speaks of; -1 before the first pass.
                maximum: 9007199254740991
                minimum: -1
                type: integer
              operation:
                description: What the operator is doing with the resource.
                enum:
                - Idle
                - Syncing
                - Waiting
                type: string
              paths:
                description: How many files match.
                type: integer
                minimum: 0
                maximum: 2147483647
              plan:
                description: "What is still to be done. With dryRun, what would be done."
                properties:
                  actions:
                    description: The first 20 actions.
                    items:
                      properties:
                        action:
                          description: "create, update, delete or skip."
                          type: string
                        changes:
                          description: The first 10 fields that change.
                          items:
                            properties:
                              from:
                                description: "The old value, cut to 200 characters."
                                type: string
                              path:
                                description: "The field, with dots between the steps."
                                type: string
                              to:
                                description: "The new value, cut to 200 characters."
                                type: string
                              type:
                                description: "create, update or delete."
                                type: string
                            type: object
                          type: array
                        description:
                          description: "The action, for people."
                          type: string
                        error:
                          description: Why the last attempt failed.
                          type: string
                        name:
                          description: What is acted on.
                          type: string
                      type: object
                    type: array
                  creates:
                    description: How many things are to be created.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  deletes:
                    description: How many are to be deleted. An issue is deleted by closing it.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  skipped:
                    description: How many are left alone on purpose.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  updates:
                    description: How many are to be updated.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                type: object
              queue:
                description: The work that is left.
                properties:
                  deadLetter:
                    description: Keys that failed maxRetry times.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  queued:
                    description: Keys that wait.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  rejected:
                    description: Keys whose last error was not worth a retry.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  running:
                    description: Keys that are being worked on.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                type: object
              sync:
                description: Whether the outside world matches the spec.
                enum:
                - OutOfSync
                - Synced
                - Unknown
                type: string
              waiting:
                description: "How many of them have no issue yet, because of issues.maxOpen or issues.maxIssues."
                type: integer
                minimum: 0
                maximum: 2147483647
            type: object
            description: What the operator last saw and did.
            default:
              observedGeneration: -1
        type: object
        description: "Repository paths whose changes become queued work, and whose findings become issues."
        required:
        - spec
    served: true
    storage: true
    subresources:
      status: {}
