# Firewriter and its PostgreSQL on one host. See docs/deploying.md.
name: firewriter

services:
  firewriter:
    build: .
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: 8787
      RUNTIME: node
      BACKUP_DIR: /home/node/backups
      KV_PATH: postgres://firewriter:${POSTGRES_PASSWORD}@postgres/firewriter
    volumes:
      - home:/home/node
    # Loopback only: a proxy on the host adds TLS.
    ports:
      - 127.0.0.1:8787:8787
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped

  postgres:
    image: postgres:17
    # Log files that are not reused let `firewriter compact` clear deleted text.
    command: postgres -c wal_recycle=off
    environment:
      POSTGRES_USER: firewriter
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, to letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username firewriter
      interval: 5s
    restart: unless-stopped

volumes:
  database:
  home:
