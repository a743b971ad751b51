# The test worker, for the end-to-end checks of a ModalityModule.
ARG BASE=python:3.11-slim-bookworm
FROM ${BASE}

COPY worker.py /worker.py
RUN chmod a+r /worker.py
