# The test worker in every role of a voice module. Its path is relative to the root of the checkout.
apiVersion: cogwheel.dev/v1alpha1
kind: ModalityModule
metadata:
  name: voice
spec:
  modality: Voice
  workers:
    - {name: vad, role: Gate, op: detect, command: [python3, e2e/worker/worker.py]}
    - {name: stt, role: Decoder, op: transcribe, command: [python3, e2e/worker/worker.py]}
    - {name: tts, role: Encoder, op: synthesize, command: [python3, e2e/worker/worker.py]}
