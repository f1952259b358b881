// Keeps the work in the browser. Each tab has its own design, and a new tab starts from the latest. The pins and the
// earlier work belong to all.
import { warn } from '../widgets/notices.js';
import { withEarlier } from './earlier.js';

// A new version takes a new key and converts the old one, so that an older hosidf never overwrites newer work.
const version = 2;
const keyOf = number => `hosidf.work.${number}`;
const stores = ['sessionStorage', 'localStorage'];
let hasWarned = false;

function readFrom(store) {
  for (let number = version; number >= 1; number--) {
    try {
      const stored = JSON.parse(window[store].getItem(keyOf(number)));
      if (stored?.version === number && stored.design?.blocks) return stored;
    } catch {
      // Storage is switched off or holds something else. Writing will say so.
    }
  }
  return null;
}

/** What all tabs have in common, as the last of them wrote it. */
export function readShared() {
  const { version: found, pins, earlier } = readFrom('localStorage') ?? {};
  return found === version ? { pins, earlier } : null;
}

export function readWork() {
  const own = readFrom('sessionStorage');
  const shared = own?.version === version && readShared();
  return { ...(own ?? readFrom('localStorage')), ...shared, tab: own?.tab ?? crypto.randomUUID() };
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
  // The tab that wrote last may have been closed since, so its unsaved design must not vanish under this one.
  const { version: found, tab, design, saved, label } = readFrom('localStorage') ?? {};
  const isOfOther = found === version && tab !== work.tab;
  if (isOfOther && ![saved, JSON.stringify(work.design)].includes(JSON.stringify(design))) {
    work.earlier = withEarlier(work.earlier, { design, saved, label });
  }
  const text = JSON.stringify({ ...work, version });
  try {
    for (const store of stores) window[store].setItem(keyOf(version), text);
  } catch {
    if (!hasWarned) warn('The browser refuses to store your work, so a reload would lose it. Save the loop.');
    hasWarned = true;
  }
}
