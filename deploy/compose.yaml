# POSTGRES_PASSWORD=… docker compose -f deploy/compose.yaml up -d
name: swd-hub

services:
  hub: &hub
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [serve, --host, 0.0.0.0, --workers, "2"]
    environment:
      SWD_HUB_DATABASE_URL: postgresql://hub@database/hub
      PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    ports:
      - 127.0.0.1:8080:8080 # plain HTTP, so only for a TLS proxy on this machine
    volumes:
      - hub:/data # the secret key
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    stop_grace_period: 25s
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy

  monitor:
    <<: *hub
    command: [monitor, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:2575:2575 # MLLP has no login: publish it on the devices' network only
    healthcheck:
      disable: true

  database:
    image: postgres:16
    environment:
      POSTGRES_USER: hub
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, hub]
      interval: 5s
    restart: unless-stopped

volumes:
  hub:
  database:
