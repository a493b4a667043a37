import type { ImportOptions } from '../../storage/import/import.js';
import type { Limits } from '../../storage/limits.js';
import { Storage } from '../../storage/storage.js';
import type { StorageOptions } from '../../storage/thread.js';
import { Upkeep } from '../../storage/upkeep.js';
import { DIALECT_MARKERS } from '../dialects/registry.js';
import { PAGE_PATTERN } from '../markup/registry.js';
import { Engine, type EngineOptions } from './engine.js';
import { Addresses, type AddressOptions } from './hosting/addresses.js';
import { DeliveryQueue } from './hosting/deliveries.js';
import { Directory } from './hosting/directory.js';
import { Publisher } from './hosting/publisher.js';
import type { Log } from './log.js';

export interface PressOptions
  extends StorageOptions,
    AddressOptions,
    Omit<EngineOptions, 'storage' | 'upkeep'> {
  keptRevisions: number;
  collectMs: number;
  /** Milliseconds; where set, every script's clock stands here. */
  fixedClock?: number;
}

/** lazypress without its HTTP: the parts that the service and the command line both work with. */
export interface Press {
  storage: Storage;
  upkeep: Upkeep;
  engine: Engine;
  addresses: Addresses;
  directory: Directory;
  publisher: Publisher;
  deliveries: DeliveryQueue;
  limits: Limits;
  importOptions: ImportOptions;
  log: Log;
  /** The clock for sources that belong to no revision. */
  now(): number;
  close(): Promise<void>;
}

export async function openPress(options: PressOptions): Promise<Press> {
  const { limits, fixedClock, keptRevisions, collectMs, log } = options;
  const storage = await Storage.open(options);
  const addresses = new Addresses(options);
  const directory = new Directory({ store: storage.store, addresses, fixedClock });
  await directory.load();
  const onError = (err: unknown): void => log.error({ err }, 'collection failed');
  const upkeep = new Upkeep({ collector: storage.store.collector, collectMs, onError });
  const engine = new Engine({ ...options, storage, upkeep });
  const importOptions = { limits, pagePattern: PAGE_PATTERN, markers: DIALECT_MARKERS };
  const onRemoved = (site: string): Promise<void> => deliveries.forget(site);
  const publisher = new Publisher({
    storage,
    upkeep,
    keptRevisions,
    engine,
    addresses,
    directory,
    importOptions,
    onRemoved,
  });
  const deliveries = new DeliveryQueue({ storage, directory, publisher, limits, log });

  return {
    storage,
    upkeep,
    engine,
    addresses,
    directory,
    publisher,
    deliveries,
    limits,
    importOptions,
    log,
    now: () => fixedClock ?? Date.now(),
    async close() {
      await deliveries.close();
      await engine.close();
      await upkeep.close();
      await storage.close();
    },
  };
}
