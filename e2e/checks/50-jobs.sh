# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# A Job handler: its findings, its failures, its deadline, and its adoption by a restarted operator.

# The sandbox image of our own node was built for root, which makes it the harder case.
job_image=$E2E_IMAGE job_shell=env
[[ ${CLUSTER_DIR:-} == "" ]] || job_image=localhost/pause:1 job_shell=/busybox
k create secret generic linter --from-literal key=hunter2-secret > /dev/null
k apply -f - << YAML
apiVersion: cogwheel.dev/v1alpha1
kind: PathReconciler
metadata: {name: jobs}
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  patterns: ['(jobs/.+)']
  interval: 1s
  maxRetry: 1
  handler:
    job:
      image: $job_image
      successExitCodes: [0, 1]
      timeout: 40s
      resources: {limits: {cpu: 0.5, memory: 64Mi}}
      env: [{name: KEY, valueFrom: {secretKeyRef: {name: linter, key: key}}}]
      command: [$job_shell, sh, -c]
      args:
        - |
          echo "[lint] starting" >&2
          [ ! -e /var/run/secrets/kubernetes.io ] || exit 9
          read -r word < "\$COGWHEEL_FILE"
          case \$word in
            slow) $job_shell sleep 20; echo '{"id": "slow"}' ;;
            hang) echo "still here"; $job_shell sleep 600 ;;
            crash) echo "panic with \$KEY" >&2; exit 1 ;;
            bad) echo '{"id": "bad", "line": 1, "message": "in '"\$COGWHEEL_PATH"'"}'; exit 1 ;;
          esac
YAML
titles() { github "/repos/$repository/issues" | jq -r '[.[].title | select(contains(" in jobs/"))] | sort | join(",")'; }
failure() { k get pathr jobs -o json | jq -r --arg key "$1" '.status.failures[]? | select(.key == $key) | .error'; }
fails_with() { [[ $(failure "$1") == *"$2"* ]]; }
leftovers() { k get jobs,pods,configmaps -l cogwheel.dev/owner=jobs -o name; }

push jobs/hang hang
# shellcheck disable=SC2016 # The kubelet must not expand this either.
odd='jobs/a $(KEY)'
push "$odd" bad
await "the finding" prints "bad in $odd" titles
prints false jq 'any(.body | contains("hunter2"))' < <(github "/repos/$repository/issues")
push "$odd" crash
await "the crash" fails_with "$odd" "panic with [secret]"
prints "bad in $odd" titles
push "$odd" fine
await "the fix" prints "" titles

push jobs/slow slow
slow_job() { k get jobs -o json | jq -er '.items[].metadata | select(.annotations["cogwheel.dev/path"] == "jobs/slow") | .name'; }
await "the slow Job" slow_job
slow=$(slow_job)
kubectl -n "$system" delete pod "$(leader)" --wait=false > /dev/null
await "the adopted Job's finding" prints "slow in jobs/slow" titles
prints 1 jq '.items | length' < <(k get events -o json --field-selector "involvedObject.name=$slow,reason=SuccessfulCreate")
await "the deadline" fails_with jobs/hang "passed its timeout of 40s: [lint] starting"
await "the clean-up" prints "" leftovers
k get pathreconcilers
k delete pathreconciler jobs
await "the owned issues to close" prints "" titles
