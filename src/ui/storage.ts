/** What the browser keeps between visits, in IndexedDB. */
import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from 'idb';
import type { Fit, Sampling, Study } from '../index.ts';
import type { CompareSettings } from '../report/comparison.ts';
import type { Trace } from '../report/trace.ts';
import type { Content } from '../scene/includes.ts';
import { liftBulk, restoreBulk } from './bulk.ts';
import type { SceneFile } from './scene-files.ts';

/** The database's version. A change to what is stored raises it, and migrates in `upgrade`. */
export const STORAGE_FORMAT = 3;

export interface Entry extends Trace {
  id: string;
  /** When it was added, in ms since 1970. It orders the table. */
  added: number;
  /** Whether it is on the plots. */
  visible: boolean;
}

export const canGoOn = ({ summary }: Entry) => summary?.status === 'stopped';

export interface StudyRequest extends Study {
  /** In ms since 1970. Its runs are among the entries added since. */
  began: number;
  /** For a scene from a deck, which is read again for each value of a parameter. */
  file?: SceneFile;
  /** A sweep has the first, and a fit the second. */
  sampling?: Sampling;
  aim?: Omit<Fit, keyof Study>;
}

export interface Preferences {
  compare: CompareSettings;
  /** The ids of entries. */
  baseline?: string;
  selected?: string;
  /** The scene in the editor. */
  draft?: SceneFile;
  /** The sweep or fit that is not finished. */
  study?: StudyRequest;
  /** The id of a run that ended, or will if the tab is closed, without being asked to. */
  unfinished?: string;
  theme?: 'light' | 'dark';
}

interface Schema extends DBSchema {
  entries: { key: string; value: Entry };
  /** Run files, by their entry's id. They are large, so each is read only when it is watched or saved. */
  files: { key: string; value: Uint8Array };
  /** Of runs that can go on, likewise. */
  checkpoints: { key: string; value: Uint8Array };
  preferences: { key: keyof Preferences; value: unknown };
  /** The meshes and decks of entries and preferences. */
  bulk: { key: string; value: Content };
}

const STORES = ['entries', 'files', 'checkpoints', 'preferences', 'bulk'] as const;
type Writing = IDBPTransaction<Schema, (typeof STORES)[number][], 'readwrite'>;

export class Storage {
  static async open(): Promise<Storage> {
    const database = await openDB<Schema>('crumple', STORAGE_FORMAT, {
      upgrade(database, from) {
        if (from < 1) {
          database.createObjectStore('entries', { keyPath: 'id' });
          database.createObjectStore('files');
          database.createObjectStore('preferences');
        }
        if (from < 2) database.createObjectStore('bulk');
        database.createObjectStore('checkpoints');
      },
      // A newer release in another tab is waiting to migrate.
      blocking: () => database.close(),
    });
    return new Storage(database);
  }

  private constructor(private readonly database: IDBPDatabase<Schema>) {}

  /** It also clears out the bulk that nothing uses any more. */
  async read(): Promise<{ entries: Entry[]; preferences: Partial<Preferences> }> {
    const transaction = this.database.transaction(['entries', 'preferences', 'bulk'], 'readwrite');
    const [store, shelf] = [transaction.objectStore('preferences'), transaction.objectStore('bulk')];
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
    const stored = {
      entries: (await transaction.objectStore('entries').getAll()).sort((a, b) => a.added - b.added),
      preferences: Object.fromEntries(keys.map((key, i) => [key, values[i]])),
    };
    const bulk = new Map<string, Content | undefined>();
    restoreBulk(stored, (key) => void bulk.set(key, undefined));
    for (const key of await shelf.getAllKeys()) {
      if (bulk.has(key)) bulk.set(key, await shelf.get(key));
      else await shelf.delete(key);
    }
    return restoreBulk(stored, (key) => bulk.get(key));
  }

  /** Without its scene, which never changes. */
  readEntry(id: string): Promise<Omit<Entry, 'scene'> | undefined> {
    return this.database.get('entries', id);
  }

  readFile(id: string): Promise<Uint8Array | undefined> {
    return this.database.get('files', id);
  }

  readCheckpoint(id: string): Promise<Uint8Array | undefined> {
    return this.database.get('checkpoints', id);
  }

  writeCheckpoint(id: string, checkpoint: Uint8Array): Promise<void> {
    return this.put(undefined, (_, transaction) => [transaction.objectStore('checkpoints').put(checkpoint, id)]);
  }

  /** All of it is written or none. */
  private async put<Value>(value: Value, put: (lifted: Value, transaction: Writing) => unknown[]): Promise<void> {
    const bulk = new Map<string, Content>();
    const lifted = liftBulk(value, bulk);
    const transaction = this.database.transaction([...STORES], 'readwrite');
    const shelf = transaction.objectStore('bulk');
    const shelved = [...bulk].map(async ([key, content]) => (await shelf.getKey(key)) ?? shelf.put(content, key));
    await Promise.all([...shelved, ...put(lifted, transaction), transaction.done]).catch((error) => {
      // A full disk fails the transaction, and its requests say only that they were aborted.
      throw transaction.error ?? error;
    });
  }

  write(entry: Entry, file?: Uint8Array): Promise<void> {
    return this.put(entry, (lifted, transaction) => [
      transaction.objectStore('entries').put(lifted),
      file && transaction.objectStore('files').put(file, entry.id),
      !canGoOn(entry) && transaction.objectStore('checkpoints').delete(entry.id),
    ]);
  }

  async remove(id: string): Promise<void> {
    await Promise.all((['entries', 'files', 'checkpoints'] as const).map((store) => this.database.delete(store, id)));
  }

  prefer<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): Promise<void> {
    return this.put(value, (lifted, transaction) => [transaction.objectStore('preferences').put(lifted, key)]);
  }
}
