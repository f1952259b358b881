// The browser's copy of each measured response, so that the work outlives the server too.

function inStore(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open('hosidf', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore('measurements');
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('measurements', mode);
      const request = act(transaction.objectStore('measurements'));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

export const keepMeasurement = (id, blob) => inStore('readwrite', store => store.put(blob, id));

/** The file's content, or undefined. */
export const keptMeasurement = id => inStore('readonly', store => store.get(id)).catch(() => undefined);
