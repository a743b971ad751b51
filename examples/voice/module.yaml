# Hears and speaks English. Build the image from this folder, and name it here.
apiVersion: cogwheel.dev/v1alpha1
kind: ModalityModule
metadata:
  name: voice
spec:
  modality: Voice
  image: localhost/cogwheel-voice:1
  workers:
    - {name: vad, role: Gate, op: detect, command: [python3, -m, voice, vad]}
    - {name: stt, role: Decoder, op: transcribe, command: [python3, -m, voice, stt]}
    - {name: tts, role: Encoder, op: synthesize, command: [python3, -m, voice, tts]}
  env:
    - {name: OMP_NUM_THREADS, value: "2"}
  resources:
    requests: {cpu: 250m, memory: 768Mi}
    limits: {memory: 2Gi}
