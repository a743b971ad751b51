# Every Degraded resource in the namespace has an issue, which closes when it recovers.
apiVersion: cogwheel.dev/v1alpha1
kind: IssueSet
metadata:
  name: degraded
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  template:
    title: "{{kind}} {{namespace}}/{{name}} is Degraded"
    body: "{{reason}}: {{message}}"
  itemsFrom:
    graph:
      query: type=resource
      condition: any_where
      match: {health: Degraded}
