# Three ways to authenticate. Each may add `url` and `ca.crt` for GitHub Enterprise.
apiVersion: v1
kind: Secret
metadata:
  name: github-token
stringData:
  token: YOUR-TOKEN
---
apiVersion: v1
kind: Secret
metadata:
  name: github-app
stringData:
  url: https://github.example.com/api/v3
  appId: "123456"
  privateKey: THE-APP'S-PEM-FILE
---
apiVersion: v1
kind: Secret
metadata:
  name: github-sts
stringData:
  octoStsIdentity: cogwheel
  serviceAccount: issues
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: issues
  labels:
    cogwheel.dev/octo-sts: "true"
