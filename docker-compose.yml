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
      LAZYPRESS_URL: ${LAZYPRESS_URL:-http://localhost:8080}
      LAZYPRESS_TOKEN: ${LAZYPRESS_TOKEN:-}
    volumes:
      - data:/data

volumes:
  data:
