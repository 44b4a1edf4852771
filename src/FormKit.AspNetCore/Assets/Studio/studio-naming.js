// Gives answers their keys and choices their values, and keeps all that refers to them in step.
import { getIn, isObject, listOf, renameIn, setIn, show, stringify } from "./studio-json.js";
import { choicesOf, outlineOf } from "./studio-model.js";
import { rewrite } from "./studio-references.js";

/**
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 */

const LONGEST = 40;

/**
 * @param {string} label
 * @param {string} otherwise
 */
export function slug(label, otherwise) {
  const words =
    label
      .replace(/\{\{.*?\}\}|['’]/g, "")
      .normalize("NFKD")
      .replace(/(?<=\p{Script=Latin})\p{M}+/gu, "")
      .normalize("NFC")
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const whole = words.filter((_, at) => at === 0 || words.slice(0, at + 1).join("_").length <= LONGEST);
  return [...whole.join("_")].slice(0, LONGEST).join("") || otherwise;
}

/**
 * @param {string} wanted
 * @param {Set<unknown>} taken
 */
export function unique(wanted, taken) {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) {
    name = `${wanted}_${number}`;
  }

  return name;
}

/** @param {Json} content */
export const keysIn = (content) => new Set(content ? outlineOf(content).parts.map((part) => part.key) : []);

/**
 * Whether a name was made from this label, and so may follow it.
 * @param {Json} name
 * @param {string} made
 */
const follows = (name, made) => typeof name === "string" && (name === made || name.replace(/_\d+$/, "") === made);

/**
 * The question with this key in the published form, if there is one.
 * @param {Json} published
 * @param {Part} part
 */
export const publishedAs = (published, part) =>
  published
    ? outlineOf(published).parts.find((one) => (part.key ? one.key === part.key : one.node.label === part.node.label))
    : undefined;

/**
 * @param {Json} content
 * @param {Part} part
 * @param {string} key
 * @returns {Json}
 */
export function renameKey(content, part, key) {
  const from = part.key ?? "";
  const sharers = outlineOf(content).parts.filter(
    (one) => one === part || (one.key === from && one.scope === part.scope),
  );
  const renamed = rewrite(content, { key: (named) => (sharers.includes(named) ? key : undefined) });
  return sharers.reduce(
    (result, { kind, path }) =>
      kind === "variable"
        ? setIn(result, path.slice(0, 2), renameIn(getIn(result, path.slice(0, 2)), from, key))
        : setIn(result, [...path, ...(kind === "group" ? ["repeat"] : []), "schemaKey"], key),
    renamed,
  );
}

/**
 * Tells whether a reference is to one choice of a question, or of the rows of a grid.
 * @param {Part} part
 * @param {Json} value
 * @returns {(named: Part, given: Json) => boolean}
 */
export const isChoiceOf = (part, value) => (named, given) =>
  (named === part || (named.parent === part && !named.node.choices)) && show(given) === show(value);

/**
 * @param {Json} content
 * @param {Part} part
 * @param {number} at
 * @param {Json} value
 * @returns {Json}
 */
export function renameChoice(content, part, at, value) {
  const isChoice = isChoiceOf(part, part.node.choices[at].value);
  const renamed = rewrite(content, { value: (named, given) => (isChoice(named, given) ? value : undefined) });
  return setIn(renamed, [...part.path, "choices", at, "value"], value);
}

/**
 * Changes a text that responders see. Its translations are filed under it, so they move with it.
 * @param {Json} content
 * @param {Path} path
 * @param {string | undefined} text
 * @returns {Json}
 */
export function setText(content, path, text) {
  const old = getIn(content, path);
  let result = setIn(content, path, text);
  const section = path.at(-1) === "message" ? "messages" : "labels";
  const languages = Object.keys(isObject(content.translations) ? content.translations : {}).filter(
    (language) => getIn(content, ["translations", language, section, old]) !== undefined,
  );
  const isStillUsed =
    languages.length > 0 && stringify({ ...result, translations: null }).includes(`:${stringify(old)}`);
  for (const place of languages.map((language) => ["translations", language, section])) {
    const texts = getIn(result, place);
    if (text && !Object.hasOwn(texts, text)) {
      result = setIn(result, place, isStillUsed ? { ...texts, [text]: texts[old] } : renameIn(texts, old, text));
    }
  }

  return result;
}

/**
 * Changes a label. Until the question is published, a key that came from the label follows it.
 * @param {Json} content
 * @param {Part} part
 * @param {string} label
 * @param {Json} published
 * @returns {Json}
 */
export function setLabel(content, part, label, published) {
  const isFree =
    part.kind === "question" &&
    follows(part.key, slug(show(part.node.label), "question")) &&
    !publishedAs(published, part);
  const taken = new Set([...keysIn(content), ...keysIn(published)].filter((key) => key !== part.key));
  const key = unique(slug(label, "question"), taken);
  return setText(isFree && key !== part.key ? renameKey(content, part, key) : content, [...part.path, "label"], label);
}

/**
 * Changes a choice's label. Until the choice is published, a value that came from the label follows it.
 * @param {Json} content
 * @param {Part} part
 * @param {number} at
 * @param {string} label
 * @param {Json} published
 * @returns {Json}
 */
export function setChoiceLabel(content, part, at, label, published) {
  const { label: old, value } = part.node.choices[at];
  const live = publishedAs(published, part);
  const fixed = live ? choicesOf(live).map((choice) => choice.value) : [];
  const taken = new Set([
    ...fixed,
    ...listOf(part.node.choices)
      .toSpliced(at, 1)
      .map((choice) => choice?.value),
  ]);
  const isFree = follows(value, slug(show(old), "choice")) && !fixed.includes(value);
  const renamed = isFree ? renameChoice(content, part, at, unique(slug(label, "choice"), taken)) : content;
  return setText(renamed, [...part.path, "choices", at, "label"], label);
}

/**
 * Choices for some labels, with values that none of the others has.
 * @param {string[]} labels
 * @param {Json[]} others
 */
export function makeChoices(labels, others = []) {
  const taken = new Set(others.map((choice) => choice?.value));
  return labels.map((label) => {
    const value = unique(slug(label, "choice"), taken);
    taken.add(value);
    return { label, value };
  });
}
