#!/usr/bin/env bash
# Usage: control-plane.sh DIR
# Runs etcd, kube-apiserver and kube-controller-manager until it is stopped. Needs no root.
# DIR/ready appears when DIR/kubeconfig works. Starting again with the same DIR keeps the data and the address.
set -euo pipefail

dir=$(realpath -m "$1")
bin=$("$(dirname "$0")/build.sh" etcd kube-apiserver kube-controller-manager kubectl)
address=${API_ADDRESS:-127.0.0.1}
mkdir -p "$dir" && cd "$dir" && rm -f ready
trap 'exec 2> /dev/null; jobs -p | xargs kill -9; wait' EXIT

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

if [[ ! -f kubeconfig ]]; then
  free_port > port
  token=$(openssl rand -hex 16)
  echo "$token,admin,admin,system:masters" > tokens.csv
  openssl genrsa -out accounts.key 2048 2> /dev/null
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 30 -subj /CN=kubernetes \
    -addext "subjectAltName=IP:$address,IP:10.96.0.1,DNS:kubernetes.default.svc" -keyout tls.key -out tls.crt 2> /dev/null
  cat > kubeconfig << YAML
apiVersion: v1
kind: Config
clusters: [{name: local, cluster: {server: "https://$address:$(< port)", certificate-authority-data: $(base64 -w0 tls.crt)}}]
users: [{name: admin, user: {token: "$token"}}]
contexts: [{name: local, context: {cluster: local, user: admin, namespace: default}}]
current-context: local
YAML
fi

etcd_url=http://127.0.0.1:$(free_port)
"$bin/etcd" --data-dir etcd --unsafe-no-fsync --listen-client-urls "$etcd_url" --advertise-client-urls "$etcd_url" \
  --listen-peer-urls http://127.0.0.1:0 &> etcd.log &

# The `kubernetes` Service cannot point at loopback, so without a node it gets no endpoint.
[[ $address == 127.* ]] && endpoints=none || endpoints=lease
"$bin/kube-apiserver" --etcd-servers "$etcd_url" --bind-address "$address" --advertise-address "$address" \
  --secure-port "$(< port)" --endpoint-reconciler-type "$endpoints" --tls-cert-file tls.crt --tls-private-key-file tls.key \
  --token-auth-file tokens.csv --authorization-mode RBAC --service-cluster-ip-range 10.96.0.0/16 \
  --service-account-issuer https://kubernetes.default.svc --service-account-key-file accounts.key \
  --service-account-signing-key-file accounts.key --enable-admission-plugins OwnerReferencesPermissionEnforcement \
  --kubelet-preferred-address-types InternalIP --allow-privileged &> kube-apiserver.log &

wait_for() {
  for _ in $(seq 300); do
    "$bin/kubectl" --kubeconfig kubeconfig "$@" &> /dev/null && return
    sleep 0.2
  done
  echo "the control plane did not start: see the logs in $dir" >&2
  return 1
}

wait_for get --raw /readyz
"$bin/kube-controller-manager" --kubeconfig kubeconfig --leader-elect=false --secure-port 0 --root-ca-file tls.crt \
  --service-account-private-key-file accounts.key --kube-api-qps 200 --kube-api-burst 400 \
  --flex-volume-plugin-dir "$dir/flex" &> kube-controller-manager.log &
wait_for get serviceaccount default
touch ready
wait -n
