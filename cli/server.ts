/** Starts the HTTP server over the services. */

import type { Server } from 'node:http';
import { destination, pino, stdTimeFunctions } from 'pino';
import { createListener } from '../api/app.js';
import { MiB } from '../common/limits.js';
import { Problem } from '../common/problem.js';
import { storedToken } from './admin-token.js';
import type { Config } from './config.js';
import { listen } from './listen.js';
import { openServices, type Services } from './services.js';
import { FAILURE } from './terminal.js';

export interface Service {
  server: Server;
  services: Services;
  url: string;
  close(): Promise<void>;
}

/** `prepare` runs before the first request is answered. */
export async function startService(
  config: Config,
  prepare?: (services: Services) => Promise<void>,
): Promise<Service> {
  if (config.databaseUrl && !config.adminToken)
    throw new Problem(
      'invalid',
      'LAZYPRESS_TOKEN must be set with LAZYPRESS_DATABASE_URL, so that all replicas have the same one',
    );
  // A log that cannot be written, as on a full disk, must not stop the service.
  const output = destination({ sync: true, maxLength: MiB }).on('error', () => {});
  const log = pino(
    {
      level: config.logLevel,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    output,
  );
  const listening = await listen(config.port, config.host, config.graceMs);
  const url = new URL(config.url ?? `http://localhost:${listening.port}`).origin;
  let services: Services | undefined;
  const close = async (): Promise<void> => {
    const hasFinished = await listening.close();
    if (!hasFinished) log.warn('connections were still open when the grace ended (LAZYPRESS_GRACE_MS)');
    await services?.close();
  };

  try {
    services = await openServices({ ...config, url, log, warmUp: true });
    // The store is safe on disk, so the simplest whole recovery is the supervisor's restart.
    void services.storage.crashed.then(() => {
      log.fatal('the storage thread has died, so the service is exiting');
      process.exit(FAILURE);
    });
    const adminToken = config.adminToken ?? storedToken(config.dataDir);
    await prepare?.(services);
    listening.setListener(createListener(services, adminToken));
    log.info({ url, host: config.host, port: listening.port }, 'listening');
    return { server: listening.server, services, url, close };
  } catch (error) {
    await close();
    throw error;
  }
}
