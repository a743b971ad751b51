# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# A module's pod serves, rolls with no failed request, outlives its workers, and says why when it is down.

# Usage: module NAME [JQ-EDIT]
module() {
  jq -n --arg name "$1" --arg image "$E2E_WORKER_IMAGE" '{apiVersion: "cogwheel.dev/v1alpha1", kind: "ModalityModule",
    metadata: {name: $name}, spec: ({modality: "Voice", image: $image, healthInterval: "1s", requestTimeout: "3s",
    workers: [["vad", "Gate", "detect"], ["stt", "Decoder", "transcribe"], ["tts", "Encoder", "synthesize"]]
      | map({name: .[0], role: .[1], op: .[2], command: ["python3", "/worker.py"]})} | '"${2:-.}"')}' | k apply -f - > /dev/null
}
reason() { k get modality "$1" -o jsonpath='{.status.conditions[?(@.type=="Ready")].reason}'; }
settled() { [[ $(k get modality voice -o jsonpath='{.metadata.generation}') == $(k get modality voice -o jsonpath='{.status.observedGeneration}') ]] && prints Synced reason voice; }

# Usage: ask PATH BODY   From inside the cluster, through the Service. Prints the status.
ask() {
  k exec caller -- python3 -c 'import http.client, os, sys
connection = http.client.HTTPConnection("voice:8080")
connection.request("POST", sys.argv[1], sys.argv[2], {"Authorization": "Bearer " + os.environ["TOKEN"]})
print(connection.getresponse().status)' "$@"
}

module voice
await "the module" settled
k get modalitymodules
in_module() { k exec deployment/voice -c workers -- "$@"; }
prints 65532 in_module id -u
in_module test ! -e /var/run/secrets/kubernetes.io || fail "the pod has a service account token"
in_module sh -c 'grep -qs cogwheel.aot /proc/[0-9]*/maps' || fail "the supervisor did not take its AOT cache"

jq -n --arg image "$E2E_WORKER_IMAGE" --rawfile script "$root/e2e/worker/caller.py" '{apiVersion: "v1", kind: "Pod", metadata: {name: "caller"},
  spec: {terminationGracePeriodSeconds: 0, restartPolicy: "Never", securityContext: {runAsNonRoot: true, runAsUser: 1000, seccompProfile: {type: "RuntimeDefault"}},
  containers: [{name: "caller", image: $image, env: [{name: "TOKEN", valueFrom: {secretKeyRef: {name: "voice-token", key: "token"}}}],
    command: ["sh", "-c", "python3 -c \"$0\" voice:8080 & echo $! > /tmp/pid; wait; exec sleep infinity", $script],
    securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: ["ALL"]}}}]}}' | k apply -f - > /dev/null
logged() { k logs "$1" | grep "$2"; }
await "the first call" logged caller calling
old=$(k get pods -l cogwheel.dev/module=voice -o name)
module voice '.env = [{name: "ROLLED", value: "yes"}]'
await "the rollout" settled
k wait --for delete "$old" --timeout 60s > /dev/null
# shellcheck disable=SC2016 # The pod's shell expands it.
k exec caller -- sh -c 'kill -USR1 $(cat /tmp/pid)'
await "the count" logged caller answered
logged caller 'answered, failed: {}' || fail "the rollout lost requests: $(k logs caller)"

# The bus, and an Experiment that hears what the bus said.
k create serviceaccount speaker > /dev/null
k create rolebinding speaker --clusterrole edit --serviceaccount "$team:speaker" > /dev/null
port=$(free_port) speaker=$(k create token speaker)
start forward kubectl -n "$system" port-forward service/cogwheel "$port:8080"
bus() { curl --fail --silent --show-error --noproxy '*' --header "Authorization: Bearer $speaker" "${@:2}" "http://127.0.0.1:$port/v1/namespaces/$team/bus/$1"; }
await "the bus" bus act --json '{"modality": "voice", "content": "What is 2 + 3?"}' --output "$work/question.wav"
prints "What is 2 + 3?" jq -r .content < <(bus 'perceive?modality=voice&channel=mic' --data-binary "@$work/question.wav")
[[ -f $work/model.url ]] || start_test_server model dev.cogwheel.testing.model.FakeModelMain "$E2E_HOST_ADDRESS"
k create configmap question --from-file "$work/question.wav" > /dev/null
jq -n --rawfile url "$work/model.url" '{apiVersion: "cogwheel.dev/v1alpha1", kind: "Experiment", metadata: {name: "hearing"}, spec: {
  target: {model: "scripted", url: ($url | rtrimstr("\n"))}, tasks: [{id: "sum", rubric: {contentContains: ["5"]},
  input: {module: "voice", configMapKeyRef: {name: "question", key: "question.wav"}}}]}}' | k apply -f - > /dev/null
ready experiment/hearing
prints 1 k get cogexp hearing -o jsonpath='{.status.lastRun.passed}'
k delete experiment/hearing > /dev/null

# Babble is skipped. A hang and a crash cost a restart each, and leave no orphan or zombie.
answers() { prints 200 ask "/v1/workers/stt/$1" '{}'; }
answers babble
answers spawn
prints 504 ask /v1/workers/stt/hang '{}'
await "the hung worker's successor" answers echo
prints 502 ask /v1/workers/stt/crash '{}'
await "the crashed worker's successor" answers echo
await "the restarts in status" prints 2 k get modality voice -o jsonpath='{.status.workers[?(@.name=="stt")].restarts}'
await "the end of the orphan" prints 3 in_module sh -c 'grep -l ^python3 /proc/[0-9]*/comm | wc -l'
k delete pod caller > /dev/null

k patch modality voice --type merge -p '{"spec": {"suspend": true}}' > /dev/null
one() { module "$1" ".workers = [.workers[0]] | .maxRestarts = 0 | $2"; }
one no-image '.image = "localhost/cogwheel-absent:1"'
one no-libc ".image = \"$E2E_NOLIBC_IMAGE\""
one no-node '.nodeSelector = {gpu: "none"}'
one no-command '.workers[0].command = ["whisper"]'
one no-model '.workers[0].command += ["broken"]'
one no-memory '.resources.limits.memory = "256Mi" | .workers[0].command = ["python3", "-c", "b\"x\" * 2**30"]'
for wanted in no-image:ImagePullFailed no-libc:IncompatibleImage no-node:Unschedulable no-command:CommandNotFound no-model:WorkerCrashed no-memory:OutOfMemory voice:Suspended; do
  await "$wanted" prints "${wanted#*:}" reason "${wanted%:*}"
done
k get modalitymodules | cut -c 1-230
await "the suspended module's pod to end" prints "" k get pods -l cogwheel.dev/module=voice -o name
k delete modalitymodules --all > /dev/null
await "the clean-up" prints "" k get deployments,services,secrets,pods -l cogwheel.dev/module -o name
