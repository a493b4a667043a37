# better-sqlite3 12 aborts in garbage collection if it is compiled against the headers of Node 24.21. Those of 24.11 work.
FROM node:24.11-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git openssh-client \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node -m 700 /data /data/ssh \
  && ln -s /data/ssh /home/node/.ssh
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN chmod +x dist/cli/main.js && ln -s /app/dist/cli/main.js /usr/local/bin/lazypress

ENV NODE_ENV=production LAZYPRESS_HOST=0.0.0.0 LAZYPRESS_PORT=8080 LAZYPRESS_DATA_DIR=/data
USER node
# Commands such as `lazypress backup backup.db` then write to the volume.
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=15s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.LAZYPRESS_PORT}/readyz`).then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["lazypress", "serve"]
