apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: cogwheel
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://git.example.com/platform/cogwheel.git # your copy of this repository
    targetRevision: main
    path: helm/cogwheel
    helm:
      valuesObject:
        image: {repository: registry.example.com/cogwheel}
  destination:
    server: https://kubernetes.default.svc
    namespace: cogwheel-system
  syncPolicy:
    automated: {prune: true, selfHeal: true}
    syncOptions: [CreateNamespace=true, ServerSideApply=true]
