// Reads, changes and writes flow content without losing anything. A change makes a copy, which is what undo keeps.

/**
 * @typedef {any} Json A part of a flow. The server says whether it is right.
 * @typedef {(string | number)[]} Path
 */

// JavaScript would round 12345678901234567890 and shorten 1.50, so such a number is held as text behind this mark.
const EXACT = "\u0000#";
const TOKENS = /"(?:\\.|[^"\\])*"|-?\d[\d.eE+-]*/g;

/**
 * @param {string} text
 * @returns {Json}
 */
export function parse(text) {
  JSON.parse(text);
  return JSON.parse(
    text.replace(TOKENS, (token) =>
      token.startsWith('"') || String(Number(token)) === token ? token : JSON.stringify(EXACT + token),
    ),
  );
}

/**
 * @param {Json} value
 * @param {number} [indent]
 */
export const stringify = (value, indent) =>
  JSON.stringify(value, null, indent).replace(
    TOKENS,
    (token) => /^"\\u0000#(-?\d[\d.eE+-]*)"$/.exec(token)?.[1] ?? token,
  );

/**
 * A value as it stands in a field.
 * @param {Json} value
 */
export const show = (value) =>
  typeof value === "object" && value ? stringify(value) : String(value ?? "").replace(EXACT, "");

/**
 * The number that text spells, or undefined.
 * @param {string} text
 * @returns {Json}
 */
export const toNumber = (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined);

/** @param {Json} value */
export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * @param {Json} value
 * @returns {Json[]}
 */
export const listOf = (value) => (Array.isArray(value) ? value : []);

/**
 * @param {Json} root
 * @param {Path} path
 * @returns {Json}
 */
export const getIn = (root, path) =>
  path.reduce(
    (value, step) => (typeof value === "object" && value && Object.hasOwn(value, step) ? value[step] : undefined),
    root,
  );

/**
 * A copy with one value changed. Undefined removes it, and any object that this leaves empty.
 * @param {Json} root
 * @param {Path} path
 * @param {Json} value
 * @returns {Json}
 */
export function setIn(root, path, value, depth = 0) {
  if (depth === path.length || getIn(root, path.slice(depth)) === value) {
    return depth === path.length ? value : root;
  }

  const step = path[depth];
  const inner = setIn(getIn(root, [step]), path, value, depth + 1);
  if (typeof step === "number") {
    return inner === undefined ? listOf(root).toSpliced(step, 1) : listOf(root).toSpliced(step, 1, inner);
  }

  const copy = { ...(isObject(root) ? root : {}), [step]: inner };
  if (inner === undefined) {
    delete copy[step];
  }

  // An item, a variable and a language are there by their place or name alone.
  const countsEmpty =
    depth === 0 ||
    typeof path[depth - 1] === "number" ||
    depth === (path[0] === "variables" ? 3 : path[0] === "translations" && 2);
  return countsEmpty || Object.keys(copy).length > 0 ? copy : undefined;
}

/**
 * A copy with items put into an array.
 * @param {Json} root
 * @param {Path} path The place of the first new item.
 * @param {Json[]} items
 * @returns {Json}
 */
export const insertIn = (root, path, ...items) =>
  setIn(root, path.slice(0, -1), listOf(getIn(root, path.slice(0, -1))).toSpliced(Number(path.at(-1)), 0, ...items));

/**
 * A copy of an object with one name changed, in the same place.
 * @param {Json} owner
 * @param {string} from
 * @param {string} to
 * @returns {Json}
 */
export const renameIn = (owner, from, to) =>
  Object.fromEntries(Object.entries(owner).map(([name, value]) => [name === from ? to : name, value]));
