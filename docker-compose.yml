services:
  lazypress:
    build: .
    command: ["lazypress", "serve", "--example"]
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      LAZYPRESS_HOST: 0.0.0.0
      LAZYPRESS_PORT: "8080"
      LAZYPRESS_DATA_DIR: /data
      LAZYPRESS_URL: ${LAZYPRESS_URL:-http://localhost:8080}
      # A name without a value is passed on only if it is set.
      LAZYPRESS_TOKEN:
      LAZYPRESS_SITES_DOMAIN:
    env_file:
      - path: .env
        required: false
    volumes:
      - data:/data

volumes:
  data:
