# The model hears what a module makes of each entry. For speech, name a Voice module and store the sound with
#   kubectl create configmap questions --from-file sum.wav
apiVersion: cogwheel.dev/v1alpha1
kind: ModalityModule
metadata:
  name: reader
spec:
  modality: Text
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: questions
data:
  sum.txt: What is 17 + 25?
---
apiVersion: cogwheel.dev/v1alpha1
kind: Experiment
metadata:
  name: heard-sums
spec:
  target: {provider: OpenAI, model: qwen3, url: "http://llm:8000/v1"}
  tasks:
    - id: small
      input:
        module: reader
        configMapKeyRef: {name: questions, key: sum.txt}
      rubric: {contentContains: ["42"]}
