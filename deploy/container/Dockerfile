# `deploy/container/build` lays out the context: the binary and the few libraries that it loads.
ARG BASE=scratch
FROM ${BASE}
COPY root /
# A new volume takes its owner from the folder that it is mounted on.
COPY --chown=65532:65532 study /study
ENV PATH=/usr/local/bin:/usr/bin:/bin
USER 65532:65532
WORKDIR /study
ENTRYPOINT ["coordinator"]
