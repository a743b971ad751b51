apiVersion: cogwheel.dev/v1alpha1
kind: IssueSet
metadata:
  name: api-cves
spec:
  github: {repository: acme/infra, secretRef: {name: github}}
  path: images/api
  template:
    title: "{{id}} in {{package}}"
    body: "Fixed in {{fixedIn}}."
    labels: ["severity:{{severity}}"]
  labels: [security]
  closeMessage: No longer reported.
  items:
    - {id: CVE-2026-0001, package: zlib, severity: high, fixedIn: "1.3.2"}
    - {id: CVE-2026-0002, package: curl, severity: low, fixedIn: "8.20.0"}
