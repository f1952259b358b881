// The list of earlier work: { design, saved, time, label }, the latest first.

const mostKept = 20;

/** The list with this entry at its head. Work that the user has named is never replaced or pushed out. */
export function withEarlier(list, entry) {
  const isSame = one => JSON.stringify(one.design) === JSON.stringify(entry.design);
  if (list.some(one => one.label && isSame(one))) return list;
  const all = [{ ...entry, time: Date.now() }, ...list.filter(one => !isSame(one))];
  return all.filter((one, index) => one.label || index < mostKept);
}
