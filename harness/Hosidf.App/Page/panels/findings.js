// What the server last found for the current design, for the panels that share it.

class Finding {
  value = null;
  #listeners = [];

  set(value) {
    this.value = value;
    for (const listener of this.#listeners) listener(value);
  }

  watch(listener) {
    this.#listeners.push(listener);
  }
}

export const summary = new Finding();

/** The multiple-reset regions. */
export const regions = new Finding();
