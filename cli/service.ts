/** The one place where the service is wired together. */

import type { Server } from 'node:http';
import { destination, pino, stdTimeFunctions } from 'pino';
import { createListener } from '../api/app.js';
import { openPress, type Press } from '../render/engine/press.js';
import { MiB } from '../storage/limits.js';
import { storedToken } from './admin-token.js';
import type { Config } from './config.js';
import { listen } from './listen.js';

export interface Service {
  server: Server;
  press: Press;
  url: string;
  close(): Promise<void>;
}

/** `prepare` runs before the first request is answered. */
export async function startService(
  config: Config,
  prepare?: (press: Press) => Promise<void>,
): Promise<Service> {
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
  const listening = await listen(config.port, config.host);
  const url = new URL(config.url ?? `http://localhost:${listening.port}`).origin;
  let press: Press | undefined;
  const close = async (): Promise<void> => {
    await listening.close();
    await press?.close();
  };

  try {
    press = await openPress({ ...config, url, log });
    const adminToken = config.adminToken ?? storedToken(config.dataDir);
    await prepare?.(press);
    listening.answerWith(createListener({ press, adminToken }));
    log.info({ url, host: config.host, port: listening.port }, 'listening');
    return { server: listening.server, press, url, close };
  } catch (error) {
    await close();
    throw error;
  }
}
