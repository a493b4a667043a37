import { readFile } from 'node:fs/promises';

const SOCKET_TABLES = ['/proc/net/tcp', '/proc/net/tcp6'];
/** The state FIN_WAIT1, CLOSING or LAST_ACK: this side has closed, and the other has not received everything. */
const CLOSING_STATES = ['04', '0B', '09'];

/**
 * Whether Linux still holds bytes for a client of this port whose connection has been closed. It can hold megabytes
 * for a slow reader, and they are lost if the process ends and takes its container's network with it. False on
 * other systems.
 */
export async function hasUndeliveredBytes(port: number): Promise<boolean> {
  const tables = await Promise.all(SOCKET_TABLES.map((file) => readFile(file, 'latin1').catch(() => '')));
  return tables.flatMap((table) => table.split('\n')).some((row) => isUndelivered(row, port));
}

/** A row begins like `0: 0100007F:1F90 0100007F:D431 04 0002A3C1:00000000`, with its numbers in hexadecimal. */
function isUndelivered(row: string, port: number): boolean {
  const [, local = '', , state = '', queues = ''] = row.trim().split(/\s+/, 5);
  if (!CLOSING_STATES.includes(state)) return false;
  const localPort = Number.parseInt(local.slice(-4), 16);
  // The end of the connection counts as one byte of the queue.
  const unsent = Number.parseInt(queues, 16) - 1;
  return localPort === port && unsent > 0;
}
