# Generated from the Java types by `make crds`.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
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
