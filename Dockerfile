# Any Debian image with python3 (3.11 or later), its venv module and CA certificates will do.
ARG BASE=python:3.13-slim-bookworm

FROM ${BASE} AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /src
COPY requirements.txt ./
RUN python3 -m venv /opt/yurebot && /opt/yurebot/bin/pip install --requirement requirements.txt
COPY pyproject.toml README.md LICENSE NOTICE ./
COPY bot bot
COPY templates templates
RUN /opt/yurebot/bin/pip install --no-deps .

FROM ${BASE}
RUN useradd --uid 10001 --user-group --no-log-init --home-dir /data --shell /usr/sbin/nologin yurebot \
    && install --directory --owner yurebot --group yurebot /data
COPY --from=build /opt/yurebot /opt/yurebot
ENV PATH=/opt/yurebot/bin:/usr/local/bin:/usr/bin:/bin
USER 10001:10001
# The default database, yurebot.db, lands here.
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=60s --timeout=10s --start-period=30s CMD ["yurebot", "health"]
STOPSIGNAL SIGTERM
ENTRYPOINT ["yurebot"]
CMD ["run"]
