# UNTESTED: this file has never been run.
#   POSTGRES_PASSWORD=$(openssl rand -hex 24) docker compose up
# Keep that password: the database remembers it. The set-up link appears in the log of `mug`.
services:
  mug:
    build: .
    init: true
    restart: unless-stopped
    # Longer than the 25 seconds that the server gives running requests.
    stop_grace_period: 30s
    ports:
      - "127.0.0.1:3000:3000"
    environment:
      MUG_URL: ${MUG_URL:-http://localhost:3000}
      DATABASE_URL: postgres://mug:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@database:5432/mug
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: mug
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "mug"]
      interval: 5s
      retries: 12

volumes:
  database:
