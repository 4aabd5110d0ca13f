// Python's memory as it is after its start, kept in the browser so that the next visit skips that start.
// It holds no work. Where storage is refused or full, visits are only slower.

const VERSION = new URL(".", import.meta.url).href; // the folder is named after its contents

function inStore(mode, action) {
  return new Promise((resolve) => {
    const opening = indexedDB.open(`toolkit-playground ${new URL("..", VERSION).pathname}`);
    opening.onupgradeneeded = () => opening.result.createObjectStore("snapshots");
    opening.onerror = () => resolve();
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("snapshots", mode), request = action(transaction.objectStore("snapshots"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => resolve();
      opening.result.close();
    };
  }).catch(() => {});
}

export const keptSnapshot = () => inStore("readonly", (store) => store.get(VERSION));
export const keepSnapshot = (snapshot) => inStore("readwrite", (store) => (store.clear(), store.put(snapshot, VERSION)));
