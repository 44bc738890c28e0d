# One node on SQLite. Copy .env.example to .env, put the tokens in it, and run: docker compose up -d
services:
  yurebot:
    build: .
    image: yurebot
    restart: unless-stopped
    env_file: .env
    environment:
      YUREBOT_HTTP__LISTEN: 0.0.0.0:8080
      # YUREBOT_CONFIG: /etc/yurebot.yaml
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - data:/data
      # - ./config.yaml:/etc/yurebot.yaml:ro
    stop_grace_period: 20s
    logging:
      driver: json-file  # other drivers, such as journald, refuse these options
      options: {max-size: 10m, max-file: "3"}

volumes:
  data:
