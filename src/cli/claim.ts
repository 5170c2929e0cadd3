/** Keeps two commands on one machine from solving into one folder. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { InputError } from '../index.ts';

/** A local socket, since the system closes it however its process ends. A lock file would outlive `kill -9`. */
function socketOf(folder: string): string {
  const name = `crumple-${createHash('sha256').update(realpathSync.native(folder)).digest('hex').slice(0, 32)}`;
  return process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `/tmp/${name}`;
}

async function isHeld(socket: string): Promise<boolean> {
  const probe = connect(socket);
  return once(probe, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => probe.destroy());
}

async function hold(socket: string): Promise<Server> {
  if (process.platform !== 'win32') rmSync(socket, { force: true });
  const server = createServer((probe) => probe.destroy()).listen(socket);
  await once(server, 'listening');
  return server.unref();
}

/** Returns the way to give the folder up. Where the system allows no socket, the folder is used unclaimed. */
export async function claim(folder: string): Promise<() => void> {
  const socket = socketOf(folder);
  if (await isHeld(socket)) {
    const mend = 'Wait for it, stop it, or give --out another folder.';
    throw new InputError({ file: folder, cause: 'another command is solving into it', mend });
  }
  const server = await hold(socket).catch(() => undefined);
  return () => server?.close();
}
