// Keeps the work in the browser. Each tab has its own copy for reloads, and a new tab starts from the latest.
import { notify } from '../widgets/notices.js';

// A new version takes a new key and converts the old one, so that an older hosidf never overwrites newer work.
const version = 2;
const keyOf = number => `hosidf.work.${number}`;
const stores = ['sessionStorage', 'localStorage'];
let hasWarned = false;

export function readWork() {
  for (const store of stores) {
    for (let number = version; number >= 1; number--) {
      try {
        const stored = JSON.parse(window[store].getItem(keyOf(number)));
        if (stored?.version === number && stored.design?.blocks) return stored;
      } catch {
        // Storage is switched off or holds something else. Writing will say so.
      }
    }
  }
  return null;
}

/** Gives stored designs the fields that came later, as the `blank` design has them. */
export function upgradeWork(work, blank) {
  if (!work.design) return;
  const upgrade = design => ({
    ...structuredClone(blank),
    ...design,
    parameters: design.parameters.map(parameter => ({ ...parameter, measured: parameter.measured ?? null })),
  });
  for (const entry of [work, ...work.earlier, ...work.pins]) {
    entry.design = upgrade(entry.design);
    if (entry.saved) entry.saved = JSON.stringify(upgrade(JSON.parse(entry.saved)));
  }
  work.version = version;
}

export function writeWork(work) {
  const text = JSON.stringify({ ...work, version });
  try {
    for (const store of stores) window[store].setItem(keyOf(version), text);
  } catch {
    if (!hasWarned) notify('The browser refuses to store your work, so a reload would lose it. Save the loop.');
    hasWarned = true;
  }
}
