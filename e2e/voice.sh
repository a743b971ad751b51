# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# The voice example, in a pod, hears the sentence that it spoke, and declines silence. Only `make e2e-voice` runs this.

k apply -f "$root/examples/voice/module.yaml"
ready modalitymodule/voice
k get modalitymodules

voice_port=$(free_port)
voice_token=$(k get secret voice-token -o jsonpath='{.data.token}' | base64 --decode)
start voice-forward kubectl --namespace "$team" port-forward service/voice "$voice_port:8080"

# Usage: voice PATH [CURL-OPTION...]
voice() {
  curl --fail-with-body --silent --show-error --noproxy '*' --header @<(echo "Authorization: Bearer $voice_token") \
    "${@:2}" "http://127.0.0.1:$voice_port$1"
}
words() { tr '[:upper:]' '[:lower:]' | grep -Eo '[a-z]+' | xargs; }
await "the voice module's port" voice /readyz

sentence="Please open the window and close the door."
prints audio/wav voice /v1/act --data "{\"content\": \"$sentence\"}" --output "$work/sentence.wav" --write-out '%{content_type}'
heard=$(voice '/v1/perceive?channel=mic' --data-binary "@$work/sentence.wav" | jq --raw-output .content)
printf 'said:  %s\nheard: %s\n' "$sentence" "$heard"
prints "$(words <<< "$sentence")" words <<< "$heard"

head -c 64000 /dev/zero > "$work/silence.pcm"
prints 204 voice '/v1/perceive?channel=mic' --data-binary "@$work/silence.pcm" --write-out '%{http_code}'
prints 0 jq '[.workers[].restarts] | add' <(voice /v1/state)
k delete -f "$root/examples/voice/module.yaml"
