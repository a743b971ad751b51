# Generated from helm/cogwheel by `make manifests`.
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cogwheel
  namespace: "cogwheel-system"
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: cogwheel
      app.kubernetes.io/instance: "cogwheel"
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: cogwheel
  namespace: "cogwheel-system"
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    helm.sh/resource-policy: keep
  name: experiments.cogwheel.dev
spec:
  group: cogwheel.dev
  names:
    kind: Experiment
    categories:
    - cogwheel
    plural: experiments
    shortNames:
    - cogexp
    singular: experiment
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
    - name: Passed
      type: integer
      jsonPath: .status.lastRun.passed
    - name: Trials
      type: integer
      jsonPath: .status.lastRun.total
    - name: Regressions
      type: integer
      jsonPath: .status.regressions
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
              autoReconcile:
                default: true
                description: "With false, it runs only on request."
                type: boolean
              baselineRun:
                description: "The run that later ones are compared with. Default: the first complete run."
                maxLength: 100
                type: string
              baselineVariant:
                description: "The variant that the others are compared with, as ids joined by +. Default: the first of each axis."
                maxLength: 500
                type: string
              budget:
                description: What one run may spend.
                properties:
                  maxTokens:
                    default: 0
                    description: A run stops once it has used this many tokens. 0 is no limit.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  maxTrials:
                    default: 10000
                    description: "The most trials in a run, repeats included."
                    maximum: 20000
                    minimum: 1
                    type: integer
                type: object
              concurrency:
                default: 8
                description: How many trials run at once.
                maximum: 256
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
              gateVariants:
                default: false
                description: Makes it a regression too when a variant trails the baseline variant.
                type: boolean
              interval:
                default: 1m
                description: "How often to look again, such as 30s, 5m or 1h30m. At least 1s."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              issues:
                description: Settings for the IssueSet that confirmed regressions become.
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
                x-kubernetes-validations:
                - message: "give issues.github, the repository for the issues"
                  rule: has(self.github)
              judge:
                description: The model that grades the rubric key judge.
                properties:
                  model:
                    description: The model's name at the endpoint.
                    maxLength: 200
                    minLength: 1
                    type: string
                  provider:
                    default: OpenAI
                    description: "The API that the endpoint speaks: OpenAI, which many servers do, or Anthropic."
                    enum:
                    - Anthropic
                    - OpenAI
                    type: string
                  secretRef:
                    description: "A Secret with apiKey, and optionally url and ca.crt."
                    properties:
                      name:
                        description: The name of a Secret in this namespace.
                        maxLength: 253
                        pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                        type: string
                    required:
                    - name
                    type: object
                  seed:
                    description: "Sent with every request, to OpenAI's API only."
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  temperature:
                    description: Not sent unless it is given.
                    maximum: 2
                    minimum: 0
                    type: number
                  thinking:
                    description: "Asks the model to reason, or not to. Default: the endpoint's."
                    type: boolean
                  timeout:
                    default: 100s
                    description: How long one request may take.
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                      rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
                  tokenLimitField:
                    description: "The name of OpenAI's token limit. Default: max_completion_tokens at api.openai.com, and max_tokens elsewhere."
                    enum:
                    - max_completion_tokens
                    - max_tokens
                    type: string
                  url:
                    description: "The API's base, such as http://llm:8000/v1, if it needs no key."
                    maxLength: 2048
                    minLength: 1
                    type: string
                required:
                - model
                type: object
                x-kubernetes-validations:
                - message: "give url or secretRef, not both: a credential goes only to the url in its Secret"
                  rule: has(self.url) != has(self.secretRef)
              maxTurns:
                default: 8
                description: The most requests to the model in one trial.
                maximum: 100
                minimum: 1
                type: integer
              models:
                description: "The third axis: names that replace target.model."
                items:
                  maxLength: 200
                  minLength: 1
                  type: string
                maxItems: 20
                type: array
              refreshAfter:
                description: "Runs everything again after this time, such as 168h, to catch a model that drifts."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self == '' || (self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s'))"
              repeats:
                default: 1
                description: How often each cell is tried.
                maximum: 100
                minimum: 1
                type: integer
              runner:
                description: "Runs the trials in pods, and not in the operator."
                properties:
                  imagePullSecrets:
                    description: Secrets for pulling Cogwheel's image.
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
                  pods:
                    description: How many pods share the trials and the concurrency.
                    maximum: 100
                    minimum: 1
                    type: integer
                  resources:
                    description: Each pod's requests and limits.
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
                required:
                - pods
                type: object
              source:
                description: "Reads the prompts, tool descriptions and tasks from cogdocs in Git."
                properties:
                  branch:
                    description: "Default: the repository's."
                    maxLength: 255
                    minLength: 1
                    type: string
                  experiment:
                    description: The id of the experiment's cogdoc.
                    maxLength: 253
                    minLength: 1
                    type: string
                  github:
                    description: The repository that holds the cogdocs.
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
                  path:
                    description: "The folder below which *.cog.md files are read. Default: all of the repository."
                    maxLength: 1024
                    type: string
                required:
                - experiment
                - github
                type: object
              suspend:
                default: false
                description: Stops all work on this resource until it is false again.
                type: boolean
              systemPrompts:
                description: The first axis.
                items:
                  properties:
                    content:
                      description: The prompt.
                      type: string
                    id:
                      description: Its part of a variant's key.
                      maxLength: 100
                      minLength: 1
                      type: string
                  required:
                  - content
                  - id
                  type: object
                maxItems: 50
                type: array
              target:
                description: The model under test.
                properties:
                  model:
                    description: The model's name at the endpoint.
                    maxLength: 200
                    minLength: 1
                    type: string
                  provider:
                    default: OpenAI
                    description: "The API that the endpoint speaks: OpenAI, which many servers do, or Anthropic."
                    enum:
                    - Anthropic
                    - OpenAI
                    type: string
                  secretRef:
                    description: "A Secret with apiKey, and optionally url and ca.crt."
                    properties:
                      name:
                        description: The name of a Secret in this namespace.
                        maxLength: 253
                        pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                        type: string
                    required:
                    - name
                    type: object
                  seed:
                    description: "Sent with every request, to OpenAI's API only."
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  temperature:
                    description: Not sent unless it is given.
                    maximum: 2
                    minimum: 0
                    type: number
                  thinking:
                    description: "Asks the model to reason, or not to. Default: the endpoint's."
                    type: boolean
                  timeout:
                    default: 100s
                    description: How long one request may take.
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                      rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
                  tokenLimitField:
                    description: "The name of OpenAI's token limit. Default: max_completion_tokens at api.openai.com, and max_tokens elsewhere."
                    enum:
                    - max_completion_tokens
                    - max_tokens
                    type: string
                  url:
                    description: "The API's base, such as http://llm:8000/v1, if it needs no key."
                    maxLength: 2048
                    minLength: 1
                    type: string
                required:
                - model
                type: object
                x-kubernetes-validations:
                - message: "give url or secretRef, not both: a credential goes only to the url in its Secret"
                  rule: has(self.url) != has(self.secretRef)
              taskTags:
                description: Runs only the tasks that have one of these tags.
                items:
                  type: string
                maxItems: 50
                type: array
              tasks:
                description: "What the model is asked, and how it is judged."
                items:
                  properties:
                    id:
                      description: Pairs the task with itself in other runs.
                      maxLength: 100
                      minLength: 1
                      type: string
                    input:
                      description: "Instead of a prompt: bytes that a ModalityModule turns into one."
                      properties:
                        configMapKeyRef:
                          description: The entry that holds the bytes.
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
                        mediaType:
                          description: "Such as audio/pcm;rate=16000. Default: by the key's extension."
                          maxLength: 200
                          pattern: "^[A-Za-z0-9_.+-]+/[A-Za-z0-9_.+-]+( *;[ -~]*)?$"
                          type: string
                        module:
                          description: A ModalityModule in this namespace.
                          maxLength: 253
                          pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                          type: string
                      required:
                      - configMapKeyRef
                      - module
                      type: object
                    maxTokens:
                      description: "The limit on each reply. Default: 1024."
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    prompt:
                      description: What the user says.
                      minLength: 1
                      type: string
                    rubric:
                      description: "Checks that must all hold. Lists: expectedTools, expectedToolsAnyOf, forbiddenTools, firstToolOneOf, contentContains, contentMustNotContain, contentContainsCi, contentMustNotContainCi, contentContainsAnyOfCi. Texts: contentEquals, contentMatches, maxLatency, judge. Objects: jsonSchema, expectedToolArguments. Any other key is refused."
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    tags:
                      description: For taskTags.
                      items:
                        type: string
                      maxItems: 20
                      type: array
                  required:
                  - id
                  - rubric
                  type: object
                  x-kubernetes-validations:
                  - message: give exactly one of prompt and input
                    rule: has(self.prompt) != has(self.input)
                maxItems: 5000
                type: array
              toolDescriptions:
                description: The second axis.
                items:
                  properties:
                    id:
                      description: Its part of a variant's key.
                      maxLength: 100
                      minLength: 1
                      type: string
                    overrides:
                      additionalProperties:
                        type: string
                      description: "For each tool's name, the description that replaces the server's."
                      type: object
                  required:
                  - id
                  type: object
                maxItems: 50
                type: array
              tools:
                description: MCP servers whose tools the model may call.
                items:
                  properties:
                    name:
                      description: Names the server in messages.
                      maxLength: 63
                      minLength: 1
                      type: string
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
                    transport:
                      description: "StreamableHTTP or SSE. Default: SSE if the URL ends in /sse."
                      enum:
                      - SSE
                      - StreamableHTTP
                      type: string
                    url:
                      description: "The MCP endpoint, if it needs no credential."
                      maxLength: 2048
                      minLength: 1
                      type: string
                  required:
                  - name
                  type: object
                  x-kubernetes-validations:
                  - message: "give url or secretRef, not both: a credential goes only to the url in its Secret"
                    rule: has(self.url) != has(self.secretRef)
                maxItems: 16
                type: array
              wave:
                default: 0
                description: "Order among equals in a plan of several resources: lower comes first."
                maximum: 1000
                minimum: -1000
                type: integer
            required:
            - target
            type: object
            x-kubernetes-validations:
            - message: "give tasks or source, not both"
              rule: has(self.source) != (has(self.tasks) && size(self.tasks) > 0)
            description: What is wanted.
          status:
            properties:
              baselineRun:
                description: The run that later ones are compared with.
                type: string
              commit:
                description: The commit that the cogdocs were read from.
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
              lastHandledRunAt:
                description: The last value of the annotation cogwheel.dev/run-requested-at for which a run began.
                type: string
              lastRun:
                description: "The newest run, which may be under way."
                properties:
                  complete:
                    description: Whether every trial is recorded.
                    type: boolean
                  errored:
                    description: Trials that got no answer. They count for nothing.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  failed:
                    description: Trials that did not.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  id:
                    description: "Its id, for cogwheel report and cogwheel pin."
                    type: string
                  passed:
                    description: Trials that met their rubric.
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                  startedAt:
                    description: When it began.
                    type: string
                  total:
                    description: "Its trials, repeats included and retries not."
                    type: integer
                    minimum: 0
                    maximum: 2147483647
                type: object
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
              regressions:
                description: How many comparisons show a confirmed regression.
                type: integer
                minimum: 0
                maximum: 2147483647
              sync:
                description: Whether the outside world matches the spec.
                enum:
                - OutOfSync
                - Synced
                - Unknown
                type: string
              variants:
                description: The first 100 variants of the newest complete run.
                items:
                  properties:
                    delta:
                      description: Its pass rate less that of the baseline variant.
                      type: number
                    flaky:
                      description: Its cells that both passed and failed.
                      type: integer
                      minimum: 0
                      maximum: 2147483647
                    high:
                      description: The upper end.
                      type: number
                    key:
                      description: "The ids of its axes, joined by +."
                      type: string
                    low:
                      description: The lower end of its 95% Wilson interval.
                      type: number
                    passRate:
                      description: Passed trials among those with an answer.
                      type: number
                  type: object
                type: array
            type: object
            description: What the operator last saw and did.
            default:
              observedGeneration: -1
        type: object
        description: "A matrix of prompts, tools and tasks, run against a model, scored, and compared with a baseline."
        required:
        - spec
    served: true
    storage: true
    subresources:
      status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    helm.sh/resource-policy: keep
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
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    helm.sh/resource-policy: keep
  name: modalitymodules.cogwheel.dev
spec:
  group: cogwheel.dev
  names:
    kind: ModalityModule
    categories:
    - cogwheel
    plural: modalitymodules
    shortNames:
    - modality
    singular: modalitymodule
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
    - name: Modality
      type: string
      jsonPath: .spec.modality
    - name: Serving
      type: integer
      jsonPath: .status.readyReplicas
    - name: State
      type: string
      jsonPath: .status.state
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
              env:
                description: The workers' variables.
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
              envFrom:
                description: Secrets and ConfigMaps whose entries become variables.
                items:
                  properties:
                    configMapRef:
                      description: A ConfigMap.
                      properties:
                        name:
                          description: The name of a ConfigMap in this namespace.
                          maxLength: 253
                          pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                          type: string
                      required:
                      - name
                      type: object
                    prefix:
                      description: Goes before each name.
                      maxLength: 253
                      type: string
                    secretRef:
                      description: A Secret.
                      properties:
                        name:
                          description: The name of a Secret in this namespace.
                          maxLength: 253
                          pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                          type: string
                      required:
                      - name
                      type: object
                  type: object
                  x-kubernetes-validations:
                  - message: give one of secretRef and configMapRef
                    rule: has(self.secretRef) != has(self.configMapRef)
                maxItems: 16
                type: array
              fsGroup:
                description: "The group that owns the volumes. Default: the number in runAsUser."
                minimum: 1
                type: integer
                maximum: 2147483647
              healthInterval:
                default: 10s
                description: How often workers are probed.
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              image:
                description: "The workers' image, which needs glibc and nothing of Cogwheel."
                maxLength: 512
                minLength: 1
                type: string
              imagePullSecrets:
                description: Secrets for pulling this image and Cogwheel's own.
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
              interval:
                default: 1m
                description: "How often to look again, such as 30s, 5m or 1h30m. At least 1s."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              maxRestarts:
                default: 5
                description: "After this many restarts with no healthy stretch, a worker is Crashed."
                minimum: 0
                type: integer
                maximum: 2147483647
              modality:
                description: "What the module hears, sees or says. Text needs no workers."
                enum:
                - Spatial
                - Text
                - Vision
                - Voice
                type: string
              nodeSelector:
                additionalProperties:
                  type: string
                description: Labels that the node must have.
                type: object
              replicas:
                default: 1
                description: How many pods run the workers.
                maximum: 100
                minimum: 0
                type: integer
              requestTimeout:
                default: 60s
                description: How long a worker may take over one request.
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              resources:
                description: "Requests and limits for the workers and their supervisor together, GPUs included."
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
              startupTimeout:
                default: 2m
                description: How long a worker may take to say that it is ready.
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration of at least 1s, such as 30s, 5m or 1h30m"
                  rule: "self.matches('^(?:([0-9]{1,5}(?:[.][0-9]{1,3})?)(ms|s|m|h)){1,4}$') && duration(self) >= duration('1s')"
              strategy:
                default: RollingUpdate
                description: "Recreate stops the old pods first, for a GPU or a volume that only one pod can have."
                enum:
                - Recreate
                - RollingUpdate
                type: string
              suspend:
                default: false
                description: Stops all work on this resource until it is false again.
                type: boolean
              tolerations:
                description: Taints that the node may have.
                items:
                  properties:
                    effect:
                      description: The taint's effect; none means all.
                      pattern: ^(NoSchedule|PreferNoSchedule|NoExecute)$
                      type: string
                    key:
                      description: The taint's key; none means all.
                      maxLength: 317
                      type: string
                    operator:
                      description: "Equal, the default, or Exists."
                      pattern: ^(Equal|Exists)$
                      type: string
                    tolerationSeconds:
                      description: How long to stay on a node with a NoExecute taint.
                      type: integer
                      minimum: 0
                      maximum: 2147483647
                    value:
                      description: The taint's value.
                      maxLength: 63
                      type: string
                  type: object
                maxItems: 16
                type: array
              volumes:
                description: "Volumes, each with its place in the container."
                items:
                  properties:
                    configMap:
                      description: A ConfigMap's entries as files.
                      properties:
                        name:
                          description: The name of a ConfigMap in this namespace.
                          maxLength: 253
                          pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                          type: string
                      required:
                      - name
                      type: object
                    emptyDir:
                      description: Scratch space that lives as long as the pod.
                      properties:
                        medium:
                          description: "Memory, as for /dev/shm."
                          pattern: ^(Memory)?$
                          type: string
                        sizeLimit:
                          description: Such as 10Gi.
                          maxLength: 32
                          pattern: "^[0-9]+([.][0-9]+)?([KMGT]i|[kMGT])?$"
                          type: string
                      type: object
                    image:
                      description: "The files of an image, where the cluster has image volumes."
                      properties:
                        reference:
                          description: The image.
                          maxLength: 512
                          minLength: 1
                          type: string
                      required:
                      - reference
                      type: object
                    mountPath:
                      description: Where the workers find it.
                      maxLength: 1024
                      type: string
                      x-kubernetes-validations:
                      - message: must be an absolute path outside /opt/cogwheel and /etc/cogwheel
                        rule: self.startsWith('/') && !self.matches('^/(opt|etc)/cogwheel(/|$)')
                    name:
                      description: Its name in the pod.
                      maxLength: 63
                      pattern: "^[a-z0-9]([-a-z0-9]*[a-z0-9])?$"
                      type: string
                      x-kubernetes-validations:
                      - message: names that start with cogwheel- are taken; choose another
                        rule: '!self.startsWith(''cogwheel-'')'
                    persistentVolumeClaim:
                      description: A claim in this namespace.
                      properties:
                        claimName:
                          description: Its name.
                          maxLength: 253
                          pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                          type: string
                      required:
                      - claimName
                      type: object
                    readOnly:
                      description: Whether they may only read it.
                      type: boolean
                    secret:
                      description: A Secret's entries as files.
                      properties:
                        secretName:
                          description: Its name.
                          maxLength: 253
                          pattern: "^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$"
                          type: string
                      required:
                      - secretName
                      type: object
                  required:
                  - mountPath
                  - name
                  type: object
                  x-kubernetes-validations:
                  - message: "give one of persistentVolumeClaim, emptyDir, configMap, secret and image"
                    rule: "[has(self.persistentVolumeClaim), has(self.emptyDir), has(self.configMap), has(self.secret), has(self.image)].exists_one(given, given)"
                maxItems: 16
                type: array
              wave:
                default: 0
                description: "Order among equals in a plan of several resources: lower comes first."
                maximum: 1000
                minimum: -1000
                type: integer
              workers:
                description: Subprocesses that speak JSON lines on stdin and stdout.
                items:
                  properties:
                    command:
                      description: The program and its arguments. No shell reads them.
                      items:
                        maxLength: 16384
                        type: string
                      maxItems: 64
                      minItems: 1
                      type: array
                    name:
                      description: "Its name in routes, logs and status."
                      maxLength: 63
                      pattern: "^[a-z0-9]([-a-z0-9]*[a-z0-9])?$"
                      type: string
                    op:
                      description: The operation that plays the role.
                      maxLength: 63
                      pattern: "^[A-Za-z0-9_.-]+$"
                      type: string
                    role:
                      description: Its part in perceiving or acting. Without one it is reached by name only.
                      enum:
                      - Decoder
                      - Encoder
                      - Gate
                      type: string
                  required:
                  - command
                  - name
                  type: object
                  x-kubernetes-validations:
                  - message: "give role and op together, or neither"
                    rule: has(self.role) == has(self.op)
                maxItems: 16
                type: array
                x-kubernetes-validations:
                - message: give each worker a name of its own
                  rule: "self.all(w, self.exists_one(o, o.name == w.name))"
                - message: give each role to one worker
                  rule: "self.all(w, !has(w.role) || self.exists_one(o, has(o.role) && o.role == w.role))"
            required:
            - modality
            type: object
            x-kubernetes-validations:
            - message: "spec.workers must name a worker, unless the modality is Text"
              rule: self.modality == 'Text' || (has(self.workers) && size(self.workers) > 0)
            - message: spec.image must name the image that the workers run in
              rule: has(self.image) || !has(self.workers) || size(self.workers) == 0
            description: What is wanted.
          status:
            properties:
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
              endpoint:
                description: Where the module answers. The Secret NAME-token holds its token.
                type: string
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
              readyReplicas:
                description: How many of them take requests.
                type: integer
                minimum: 0
                maximum: 2147483647
              replicas:
                description: How many pods there are.
                type: integer
                minimum: 0
                maximum: 2147483647
              selector:
                description: "Selects the pods, for an autoscaler."
                type: string
              sessions:
                description: "The first 50 bus sessions that it has served, or that have a channel of its modality."
                items:
                  type: string
                type: array
              state:
                description: "The state of the worst worker, or of the pods where no worker runs."
                enum:
                - Crashed
                - Degraded
                - Healthy
                - Starting
                - Stopped
                type: string
              sync:
                description: Whether the outside world matches the spec.
                enum:
                - OutOfSync
                - Synced
                - Unknown
                type: string
              workers:
                description: "Each worker, in the pod where it fares worst."
                items:
                  properties:
                    lastError:
                      description: "Why it last ended, with the tail of its stderr."
                      type: string
                    name:
                      description: Its name in the spec.
                      type: string
                    restarts:
                      description: Its restarts since its last healthy stretch.
                      type: integer
                      minimum: 0
                      maximum: 2147483647
                    state:
                      description: How it fares.
                      enum:
                      - Crashed
                      - Degraded
                      - Healthy
                      - Starting
                      - Stopped
                      type: string
                  type: object
                type: array
            type: object
            description: What the operator last saw and did.
            default:
              observedGeneration: -1
        type: object
        description: "Speech, vision or text workers, supervised as subprocesses in pods."
        required:
        - spec
        x-kubernetes-validations:
        - rule: "self.metadata.name.matches('^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$')"
          message: "metadata.name names a Service too: use up to 63 lower-case letters, digits and inner hyphens, starting with a letter"
    served: true
    storage: true
    subresources:
      scale:
        labelSelectorPath: .status.selector
        specReplicasPath: .spec.replicas
        statusReplicasPath: .status.replicas
      status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    helm.sh/resource-policy: keep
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
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: cogwheel-cogwheel-system
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
rules:
  - apiGroups: [cogwheel.dev]
    resources: [experiments, issuesets, modalitymodules, pathreconcilers]
    verbs: [get, list, watch, patch]
  - apiGroups: [cogwheel.dev]
    resources: [experiments/status, issuesets/status, modalitymodules/status, pathreconcilers/status]
    verbs: [get, patch]
  - apiGroups: [""]
    resources: [secrets, pods/log]
    verbs: [get]
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get, create, update, delete]
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get, create, delete]
  - apiGroups: [cogwheel.dev]
    resources: [issuesets]
    verbs: [create, delete]
  - apiGroups: [""]
    resources: [events, secrets]
    verbs: [create]
  - apiGroups: [""]
    resources: [secrets]
    verbs: [patch]
  - apiGroups: [""]
    resources: [services]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [apps]
    resources: [deployments]
    verbs: [get, list, watch, create, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: cogwheel-cogwheel-system-reviews
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
rules:
  - apiGroups: [authentication.k8s.io]
    resources: [tokenreviews]
    verbs: [create]
  - apiGroups: [authorization.k8s.io]
    resources: [subjectaccessreviews]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: cogwheel-cogwheel-system-edit
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
    rbac.authorization.k8s.io/aggregate-to-edit: "true"
rules:
  - apiGroups: [cogwheel.dev]
    resources: [experiments, issuesets, modalitymodules, pathreconcilers]
    verbs: [create, update, patch, delete, deletecollection]
  - apiGroups: [cogwheel.dev]
    resources: [modalitymodules/scale]
    verbs: [update, patch]
  - apiGroups: [cogwheel.dev]
    resources: [pathreconcilers/queue]
    verbs: [create]
  - apiGroups: [cogwheel.dev]
    resources: [modalitymodules/bus]
    verbs: [get, create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: cogwheel-cogwheel-system-view
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
    rbac.authorization.k8s.io/aggregate-to-view: "true"
rules:
  - apiGroups: [cogwheel.dev]
    resources: [experiments, issuesets, modalitymodules, pathreconcilers]
    verbs: [get, list, watch]
  - apiGroups: [cogwheel.dev]
    resources: [modalitymodules/scale]
    verbs: [get]
  - apiGroups: [cogwheel.dev]
    resources: [pathreconcilers/queue]
    verbs: [get]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: cogwheel-cogwheel-system
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: cogwheel-cogwheel-system}
subjects:
  - {kind: ServiceAccount, name: cogwheel, namespace: "cogwheel-system"}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: cogwheel-cogwheel-system-reviews
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: cogwheel-cogwheel-system-reviews}
subjects:
  - {kind: ServiceAccount, name: cogwheel, namespace: "cogwheel-system"}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: cogwheel-lease
  namespace: "cogwheel-system"
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [cogwheel]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: cogwheel-lease
  namespace: "cogwheel-system"
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: cogwheel-lease}
subjects:
  - {kind: ServiceAccount, name: cogwheel, namespace: "cogwheel-system"}
---
apiVersion: v1
kind: Service
metadata:
  name: cogwheel
  namespace: "cogwheel-system"
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
spec:
  selector:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
  ports:
    - {name: http, port: 8080, targetPort: http, protocol: TCP}
    - {name: health, port: 9000, targetPort: health, protocol: TCP}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cogwheel
  namespace: "cogwheel-system"
  labels:
    app.kubernetes.io/name: cogwheel
    app.kubernetes.io/instance: "cogwheel"
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    type: RollingUpdate
  selector:
    matchLabels:
      app.kubernetes.io/name: cogwheel
      app.kubernetes.io/instance: "cogwheel"
  template:
    metadata:
      labels:
        app.kubernetes.io/name: cogwheel
        app.kubernetes.io/instance: "cogwheel"
    spec:
      serviceAccountName: cogwheel
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: operator
          image: "localhost/cogwheel:0.1.0"
          imagePullPolicy: IfNotPresent
          args:
            - operator
            - --bind-address=0.0.0.0
            - --advertise-address=$(POD_IP)
            - --port=8080
            - --health-port=9000
            - --leader-elect=true
            - --lease-name=cogwheel
            - --github-writes-per-minute=60
            - --github-writes-per-hour=450
            - --workqueue-server=false
            - --mcp-server=false
            - --mcp-read-only=false
            - --image=localhost/cogwheel:0.1.0
            - --image-pull-secrets=
            - --self-url=http://cogwheel.cogwheel-system.svc:8080
            - --log-format=json
            - --log-level=info
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {apiVersion: v1, fieldPath: status.podIP}}
          ports:
            - {name: http, containerPort: 8080, protocol: TCP}
            - {name: health, containerPort: 9000, protocol: TCP}
          startupProbe:
            httpGet: {path: /q/health/live, port: health}
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /q/health/live, port: health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: health}
            periodSeconds: 3
            timeoutSeconds: 3
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 1Gi}}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: cogwheel
              app.kubernetes.io/instance: "cogwheel"
