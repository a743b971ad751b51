# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# An Experiment spread over pods, one of which is killed. With two replicas, pods also meet the standby.

start_test_server model dev.cogwheel.testing.model.FakeModelMain "$E2E_HOST_ADDRESS"
k create secret generic model --from-literal apiKey=unused --from-literal "url=$(< "$work/model.url")" > /dev/null
k create configmap questions --from-literal 'last.txt=What is 39 + 1000?' > /dev/null
jq -n '{apiVersion: "cogwheel.dev/v1alpha1", kind: "ModalityModule", metadata: {name: "reader"}, spec: {modality: "Text"}}' | k apply -f -
jq -n '{apiVersion: "cogwheel.dev/v1alpha1", kind: "Experiment", metadata: {name: "spread"}, spec: {
  target: {model: "scripted", secretRef: {name: "model"}}, concurrency: 4, runner: {pods: 2},
  tasks: [(range(39) | {id: "t\(.)", prompt: "What is \(.) + 1000? Think slowly.", rubric: {contentContains: ["\(. + 1000)"]}}),
    {id: "heard", input: {module: "reader", configMapKeyRef: {name: "questions", key: "last.txt"}}, rubric: {contentContains: ["1039"]}}]}}' |
  k apply -f -
some_passed() { (($(k get cogexp spread -o jsonpath='{.status.lastRun.passed}') + 0 >= 4)); }
await "the first results" some_passed
k delete pod -l cogwheel.dev/owner=spread,batch.kubernetes.io/job-completion-index=0 --force --grace-period 0 2> /dev/null | grep deleted
ready experiment/spread
k get experiments
prints "run-1 40 0" k get cogexp spread -o jsonpath='{.status.lastRun.id} {.status.lastRun.passed} {.status.lastRun.errored}'
prints "40 40" jq -r '[.trials[].task] | "\(length) \(unique | length)"' < <("$cogwheel" report spread -n "$team" -o json)
await "the clean-up" prints "" k get jobs,pods,secrets -l cogwheel.dev/owner -o name
k delete experiment/spread modalitymodule/reader configmap/questions
