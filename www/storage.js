// The user's work in IndexedDB. Titles have a store of their own, so that a list reads no data.

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @type {Promise<IDBDatabase> | undefined} */
let database;

function open() {
  const request = indexedDB.open("gentree", 1);
  request.onupgradeneeded = () => ["works", "titles"].forEach((name) => request.result.createObjectStore(name));
  return settled(request);
}

/** @param {string} name */
const reading = async (name) => (await (database ??= open())).transaction(name).objectStore(name);

/** @param {(works: IDBObjectStore, titles: IDBObjectStore) => unknown} change */
async function write(change) {
  const transaction = (await (database ??= open())).transaction(["works", "titles"], "readwrite");
  change(transaction.objectStore("works"), transaction.objectStore("titles"));
  transaction.commit();
  await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
}

/** @type {(slot: string, title: string, json: string) => Promise<void>} */
export const put = (slot, title, json) => write((works, titles) => [works.put(json, slot), titles.put([slot, title], slot)]);

/** @param {string} slot */
export const remove = (slot) => write((works, titles) => [works.delete(slot), titles.delete(slot)]);

/** @param {string} slot */
export const get = async (slot) => settled((await reading("works")).get(slot));

export async function titles() {
  // The page may be about to store new work, and the list must come after that.
  await new Promise((resolve) => setTimeout(resolve));
  return (await settled((await reading("titles")).getAll())).reverse();
}
