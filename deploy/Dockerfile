# Built by `make image`, whose context is target/cogwheel/ with a jlink runtime added.
ARG BASE=debian:bookworm-slim
FROM ${BASE}

COPY cogwheel /opt/cogwheel
# The cache is valid only for the runtime and the files that it was made with, so it is made here.
RUN /opt/cogwheel/bin/cogwheel-train && rm -rf /tmp/*

ENV PATH=/opt/cogwheel/bin:$PATH
USER 65532:65532
EXPOSE 8080 9000
ENTRYPOINT ["/opt/cogwheel/bin/cogwheel"]
CMD ["operator"]
