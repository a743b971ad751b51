# An image with no C library, in which the supervisor cannot run.
FROM scratch
COPY worker.py /worker.py
