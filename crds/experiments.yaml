# Generated from the Java types by `make crds`.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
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
