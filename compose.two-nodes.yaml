# Two nodes on PostgreSQL: docker compose -f compose.two-nodes.yaml up -d
# .env needs POSTGRES_PASSWORD beside the tokens. To outlive the loss of a host, run each node on its own
# host, against a PostgreSQL that outlives it too: see docs/operation.md.
x-node: &node
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    YUREBOT_DATABASE: postgresql://yurebot@postgres/yurebot
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    YUREBOT_HTTP__LISTEN: 0.0.0.0:8080
  depends_on:
    postgres: {condition: service_healthy}
  stop_grace_period: 20s
  logging: &logging
    driver: json-file  # other drivers, such as journald, refuse these options
    options: {max-size: 10m, max-file: "3"}

services:
  first:
    <<: *node
    ports: ["127.0.0.1:8080:8080"]
  second:
    <<: *node
    ports: ["127.0.0.1:8081:8080"]
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: yurebot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    healthcheck:
      test: [CMD, pg_isready, --username, yurebot]
      interval: 5s
    logging: *logging
    volumes:
      - postgres:/var/lib/postgresql/data

volumes:
  postgres:
