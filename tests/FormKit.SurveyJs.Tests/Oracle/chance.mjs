// Seeded choices, and a clock that stands still, for the scripts that ask survey-core what it makes of something.
import { createRequire } from "node:module";

export const core = createRequire(import.meta.url)("survey-core");
export const [seed, count] = process.argv.slice(2).map(Number);

const now = Date.parse("2027-03-15T10:20:30Z");
core.settings.onDateCreated = (date, _reason, given) => (given ? date : new Date(now));
console.warn = () => {};

let state = seed * 2654435761;

export function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return (state >>> 8) / 2 ** 24;
}

export const chance = (share) => random() < share;
export const pick = (items) => items[Math.floor(random() * items.length)];
export const some = (least, most, make) =>
  Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, (_, at) => make(at));
