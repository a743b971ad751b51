apiVersion: cogwheel.dev/v1alpha1
kind: ModalityModule
metadata:
  name: captions
spec:
  modality: Vision
  image: example/captions:1
  workers:
    - {name: caption, role: Decoder, op: describe, command: [python3, -m, captions]}
  strategy: Recreate
  resources:
    limits: {memory: 8Gi, nvidia.com/gpu: 1}
  tolerations:
    - {key: nvidia.com/gpu, operator: Exists}
  env:
    - {name: HF_HOME, value: /models}
  volumes:
    - {name: models, mountPath: /models, persistentVolumeClaim: {claimName: models}}
