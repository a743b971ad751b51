apiVersion: cogwheel.dev/v1alpha1
kind: Experiment
metadata:
  name: sums
spec:
  target: {provider: OpenAI, model: qwen3, url: "http://llm:8000/v1"}
  systemPrompts:
    - {id: brief, content: Answer with the number alone.}
  tasks:
    - {id: small, prompt: "What is 17 + 25?", rubric: {contentContains: ["42"]}}
    - {id: medium, prompt: "What is 120 + 305?", rubric: {contentContains: ["425"]}}
    - {id: large, prompt: "What is 4000 + 96?", rubric: {contentMatches: '4,?096'}}
  repeats: 3
  issues:
    github: {repository: acme/infra, secretRef: {name: github}}
