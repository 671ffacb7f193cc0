# PostgreSQL, the API and its workers. It needs two secrets, in the environment or in .env: see docs/deployment.md.
x-settings: &settings
  ConnectionStrings__Postgres: Host=postgres;Database=gasverify;Username=gasverify;Password=${POSTGRES_PASSWORD:?choose a database password}
  Auth__ApiKeys__0__Key: ${GASVERIFY_OPERATOR_KEY:?choose an API key}
  Auth__ApiKeys__0__Role: operator

x-service: &service
  build: .
  restart: unless-stopped
  depends_on:
    postgres:
      condition: service_healthy
  # Longer than the 30 s that a stopping process allows itself to finish requests and hand back its jobs.
  stop_grace_period: 40s
  read_only: true
  # Large uploads wait here.
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    # Each API or worker process opens up to 20 connections.
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: gasverify
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the temporary server of a first start answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gasverify]
      interval: 3s
      retries: 20

  api:
    <<: *service
    environment:
      <<: *settings
      Worker__Concurrency: "0"
    ports: ["${GASVERIFY_PUBLISH:-127.0.0.1:5080}:8080"]

  worker:
    <<: *service
    environment: *settings
    deploy:
      replicas: 2

volumes:
  postgres:
