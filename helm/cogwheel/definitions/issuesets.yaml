# Generated from the Java types by `make crds`.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: issuesets.cogwheel.dev
spec:
  group: cogwheel.dev
  names:
    kind: IssueSet
    categories:
    - cogwheel
    plural: issuesets
    shortNames:
    - iset
    singular: issueset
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
    - name: Open
      type: integer
      jsonPath: .status.open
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
              closeMessage:
                description: "A comment to post when an issue is closed. Default: no comment."
                maxLength: 10000
                type: string
              deletionPolicy:
                default: Close
                description: "What becomes of the open issues when this resource is deleted: Close or Orphan."
                enum:
                - Close
                - Orphan
                type: string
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
              github:
                description: Where the issues live.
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
                default: cogwheel
                description: "Names the data block, the ownership label and the label skip:IDENTITY. At most 20 bytes."
                maxLength: 64
                type: string
                x-kubernetes-validations:
                - message: "must be at most 20 bytes of letters, digits, dots, hyphens and underscores"
                  rule: "self.matches('^[\\\\pL\\\\pN_][\\\\pL\\\\pN_.-]*$') && size(bytes(self)) <= 20"
              interval:
                default: 1m
                description: "How often to look again, such as 30s, 5m or 1h30m. At least 1s."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              items:
                description: "One object for each wanted issue, with any fields."
                items:
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                maxItems: 1000
                type: array
              itemsFrom:
                description: "Reads the items from elsewhere, instead of items."
                properties:
                  configMapKeyRef:
                    description: "A ConfigMap entry with JSON, JSON Lines, YAML or SARIF. It is read at every interval."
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
                  graph:
                    description: A condition on the resource graph of this namespace.
                    properties:
                      condition:
                        default: any
                        description: "any and any_where give an item for each node. none, count_above and count_below give one while they hold."
                        enum:
                        - any
                        - any_where
                        - count_above
                        - count_below
                        - none
                        type: string
                      cooldown:
                        anyOf:
                        - type: integer
                        - type: string
                        description: "How long after an item came it may not come again: a duration, or a number of intervals."
                        x-kubernetes-int-or-string: true
                      match:
                        additionalProperties:
                          type: string
                        description: "Values that a node's meta must have, such as health: Degraded."
                        maxProperties: 16
                        type: object
                      query:
                        description: "Which nodes to look at, such as type=resource&tag=Degraded,Missing. Default: all."
                        maxLength: 1024
                        type: string
                        x-kubernetes-validations:
                        - message: "must be KEY=VALUE pairs joined by &, with the keys type, sector, tag and min_strength"
                          rule: "self.matches('^((type|sector|tag|min_strength)=[^&]+(&|$))*$')"
                      threshold:
                        description: The count to be above or below.
                        type: integer
                        minimum: 0
                        maximum: 2147483647
                    type: object
                    x-kubernetes-validations:
                    - message: any_where needs match
                      rule: self.condition != 'any_where' || (has(self.match) && size(self.match) > 0)
                    - message: "give threshold with count_above and count_below, and with no other condition"
                      rule: has(self.threshold) == self.condition.startsWith('count_')
                type: object
                x-kubernetes-validations:
                - message: give one of configMapKeyRef and graph
                  rule: has(self.configMapKeyRef) != has(self.graph)
              key:
                default:
                - id
                description: The fields that say which item is which.
                items:
                  maxLength: 100
                  minLength: 1
                  type: string
                maxItems: 8
                minItems: 1
                type: array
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
                description: More items than this is refused before any write.
                maximum: 1000
                minimum: 1
                type: integer
              path:
                description: "IDENTITY:PATH is the label that marks this set's issues. Default: NAMESPACE/NAME."
                maxLength: 4096
                minLength: 1
                type: string
              prune:
                default: true
                description: Closes the issues whose item is gone.
                type: boolean
              suspend:
                default: false
                description: Stops all work on this resource until it is false again.
                type: boolean
              template:
                description: Handlebars templates that turn an item into an issue.
                properties:
                  assignees:
                    description: Logins to assign. One that comes out empty is left out.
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
                    description: Labels. One that comes out empty is left out.
                    items:
                      maxLength: 256
                      type: string
                    maxItems: 20
                    type: array
                  title:
                    description: The title. Past 256 characters it is cut.
                    maxLength: 1024
                    minLength: 1
                    type: string
                required:
                - title
                type: object
              wave:
                default: 0
                description: "Order among equals in a plan of several resources: lower comes first."
                maximum: 1000
                minimum: -1000
                type: integer
              whenClosed:
                default: Respect
                description: "What to do when a person closed an issue that is still wanted: Respect or Reopen."
                enum:
                - Reopen
                - Respect
                type: string
            required:
            - github
            - template
            type: object
            x-kubernetes-validations:
            - message: "give items or itemsFrom, not both"
              rule: '!(has(self.items) && has(self.itemsFrom))'
            description: What is wanted.
          status:
            properties:
              account:
                description: The login that opened the last issue.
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
              firings:
                description: "With a graph condition's cooldown: the items that hold, or came within it."
                items:
                  properties:
                    at:
                      description: When it last came.
                      type: string
                    holds:
                      description: Whether it has held ever since.
                      type: boolean
                    id:
                      description: The item's id.
                      type: string
                  required:
                  - at
                  - holds
                  - id
                  type: object
                type: array
              health:
                description: "How the resource is doing, in Argo CD's words."
                enum:
                - Degraded
                - Healthy
                - Missing
                - Progressing
                - Suspended
                type: string
              issues:
                description: "The issue of each item, then the open issues whose item is gone. At most 2,000."
                items:
                  properties:
                    commit:
                      description: "The commit whose findings opened it, in a set that another kind owns."
                      type: string
                    key:
                      description: "The item's key fields, joined by commas."
                      type: string
                    number:
                      description: The issue's number.
                      type: integer
                      minimum: 0
                      maximum: 2147483647
                    state:
                      description: "Open, Closed, or Transferred to another repository."
                      enum:
                      - Closed
                      - Open
                      - Transferred
                      type: string
                    url:
                      description: The issue's page.
                      type: string
                  required:
                  - key
                  - number
                  - state
                  - url
                  type: object
                type: array
              label:
                description: The ownership label that the issues last all had.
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
              open:
                description: How many of this set's issues are open.
                type: integer
                minimum: 0
                maximum: 2147483647
              operation:
                description: What the operator is doing with the resource.
                enum:
                - Idle
                - Syncing
                - Waiting
                type: string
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
              repository:
                description: The repository that the numbers in issues belong to.
                properties:
                  host:
                    description: The host of GitHub's API.
                    type: string
                  id:
                    description: "GitHub's id for the repository, which outlasts a rename."
                    maximum: 9007199254740991
                    type: integer
                    minimum: 0
                  name:
                    description: Its current OWNER/NAME.
                    type: string
                required:
                - host
                - id
                - name
                type: object
              sync:
                description: Whether the outside world matches the spec.
                enum:
                - OutOfSync
                - Synced
                - Unknown
                type: string
              unconfirmedCreates:
                description: Keys whose issue may have been created with no reply. They are not created again until GitHub's listing has had time to show them.
                items:
                  type: string
                type: array
            type: object
            description: What the operator last saw and did.
            default:
              observedGeneration: -1
        type: object
        description: "The GitHub issues that should exist: one for each item."
        required:
        - spec
    served: true
    storage: true
    subresources:
      status: {}
