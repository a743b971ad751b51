name: CI
"on":
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: "25", cache: maven}
      - uses: actions/setup-go@v5
        with: {go-version-file: e2e/cluster/go.mod, cache: false}
      - uses: actions/cache@v4
        with:
          path: ~/.cache/cogwheel
          key: tools-${{ hashFiles('e2e/**/go.sum', 'e2e/**/package-lock.json', 'e2e/python-tool.sh') }}
      - run: make test native-sources
      - uses: helm/kind-action@v1
      - run: make e2e E2E_KUBECONFIG="$HOME/.kube/config"
