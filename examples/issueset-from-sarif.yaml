apiVersion: v1
kind: ConfigMap
metadata:
  name: scan
data:
  results.sarif: |
    {"version": "2.1.0", "runs": [{"tool": {"driver": {"name": "lint"}}, "results": [
      {"ruleId": "run-as-root", "level": "error", "message": {"text": "The image runs as root."},
       "locations": [{"physicalLocation": {"artifactLocation": {"uri": "Dockerfile"}, "region": {"startLine": 3}}}]}]}]}
---
apiVersion: cogwheel.dev/v1alpha1
kind: IssueSet
metadata:
  name: scan
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  key: [id, path]
  template:
    title: "{{id}} in {{path}}"
    body: |
      {{#each locations}}
      - Line {{line}}: {{message}}
      {{/each}}
  itemsFrom:
    configMapKeyRef: {name: scan, key: results.sarif}
