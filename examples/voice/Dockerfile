# Any base with Python 3.11, its venv module and glibc will do.
ARG BASE=python:3.11-slim-bookworm
FROM ${BASE}

ARG WHISPER_MODEL=openai/whisper-tiny
ARG PIPER_VOICE=en_US-ljspeech-medium
ENV PATH=/opt/venv/bin:$PATH PYTHONPATH=/opt/app

COPY requirements.txt fetch_models.py /opt/app/
# Both secrets are optional. They serve a build behind a mirror, and do not stay in the image.
RUN --mount=type=secret,id=env --mount=type=secret,id=ca set -e; \
    if [ -s /run/secrets/env ]; then . /run/secrets/env; fi; \
    if [ -s /run/secrets/ca ]; then export PIP_CERT=/run/secrets/ca SSL_CERT_FILE=/run/secrets/ca; fi; \
    export HOME=/tmp/build; \
    python3 -m venv /opt/venv; \
    pip install --no-cache-dir --only-binary :all: --requirement /opt/app/requirements.txt; \
    python3 /opt/app/fetch_models.py "$WHISPER_MODEL" "$PIPER_VOICE" /opt/models; \
    rm -rf /tmp/build

COPY voice /opt/app/voice
RUN chmod -R a+rX /opt/app
USER 65532:65532
