// Turns a condition into sentences, and a sentence back into a condition.
import { isObject, listOf, show, stringify } from "./studio-json.js";
import { answersBefore, choicesOf, titleOf } from "./studio-model.js";

/**
 * @import { Json } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 *
 * @typedef {{ name: string, part: Part }} Answer
 * @typedef {{ name: string, test: string, value?: Json }} Sentence
 */

export const ANSWERED = { answered: "is answered", blank: "is not answered" };
export const WORDS = {
  choice: { $eq: "is", $ne: "is not", ...ANSWERED },
  choices: { $eq: "includes", $ne: "does not include", ...ANSWERED },
  boxes: { ticked: "includes", unticked: "does not include" },
  number: {
    $eq: "is",
    $ne: "is not",
    $gt: "is more than",
    $gte: "is at least",
    $lt: "is less than",
    $lte: "is at most",
    ...ANSWERED,
  },
  date: {
    $eq: "is",
    $ne: "is not",
    $gt: "is after",
    $gte: "is not before",
    $lt: "is before",
    $lte: "is not after",
    ...ANSWERED,
  },
  text: { $eq: "is", $ne: "is not", contains: "contains", ...ANSWERED },
  other: ANSWERED,
};

/**
 * @param {Part} part
 * @returns {keyof typeof WORDS}
 */
export function kindOf({ type, node, parent, kind }) {
  const name = kind === "variable" ? "computed" : (type?.name ?? "");
  if (name === "select") {
    return (node.options ?? parent?.node.options)?.multiSelect ? "choices" : "choice";
  }

  const kinds = {
    choice: "boolean confirm",
    boxes: "selectboxes",
    number: "number rating slider computed",
    date: "date datetime time",
    text: "text textarea email phone url",
  };
  return /** @type {keyof typeof WORDS} */ (
    Object.entries(kinds).find(([, names]) => names.split(" ").includes(name))?.[0] ?? "other"
  );
}

/**
 * @param {Part} part
 * @returns {[Json, string][]}
 */
export function valuesOf(part) {
  /** @type {[Json, string][]} */
  const own = choicesOf(part).map(({ value, label }) => [value, show(label ?? value)]);
  return own.length === 0 && ["boolean", "confirm"].includes(part.type?.name ?? "")
    ? [
        [true, "Yes"],
        [false, "No"],
      ]
    : own;
}

/**
 * @param {Json} clause A query with one key.
 * @param {Answer[]} answers
 * @returns {Sentence | undefined}
 */
export function read(clause, answers) {
  const [[name, operand]] = Object.entries(clause);
  const [[test, value], ...more] = isObject(operand)
    ? Object.entries({ ...operand, ...(stringify(operand) === "{}" && { "": 0 }) })
    : [["$eq", operand]];
  const boxes = answers.find((one) => kindOf(one.part) === "boxes" && name.startsWith(`${one.name}.`));
  if (boxes && value === true && more.length === 0 && (test === "$eq" || test === "$ne")) {
    return { name: boxes.name, test: test === "$eq" ? "ticked" : "unticked", value: name.slice(boxes.name.length + 1) };
  }

  if (
    test === "$regex" &&
    operand.$options === "i" &&
    more.length === 1 &&
    /^(?:[^\\.*+?^$()[\]{}|]|\\\W)*$/.test(value)
  ) {
    return { name, test: "contains", value: value.replace(/\\(.)/g, "$1") };
  }

  if (name.startsWith("$") || more.length > 0 || (typeof value === "object" && value !== null)) {
    return undefined;
  }

  const isTest = test in WORDS.number && value !== null;
  return test === "$exists"
    ? { name, test: value ? "answered" : "blank" }
    : (isTest && { name, test, value }) || undefined;
}

/**
 * @param {Sentence} sentence
 * @returns {Json}
 */
export function write({ name, test, value }) {
  if (test === "ticked" || test === "unticked") {
    return { [`${name}.${show(value)}`]: test === "ticked" || { $ne: true } };
  }

  const operands = {
    $eq: value,
    answered: { $exists: true },
    blank: { $exists: false },
    contains: { $regex: show(value).replace(/[\\.*+?^$()[\]{}|]/g, "\\$&"), $options: "i" },
  };
  return { [name]: test in operands ? Reflect.get(operands, test) : { [test]: value } };
}

/**
 * @param {Answer} answer
 * @param {string} [test]
 * @returns {Sentence}
 */
export function sentenceFor({ name, part }, test = Object.keys(WORDS[kindOf(part)])[0]) {
  return { name, test, value: valuesOf(part)[0]?.[0] ?? (kindOf(part) === "number" ? 0 : "") };
}

/**
 * Whether a query is nothing but a list of queries, joined by one word.
 * @param {Json} query
 */
export function isJoined(query) {
  const [[word, operand] = [], ...more] = Object.entries(isObject(query) ? query : {});
  return (
    more.length === 0 && /^\$(?:and|or|nor)$/.test(word ?? "") && Array.isArray(operand) && operand.every(isObject)
  );
}

/**
 * The parts of a query, and the word that joins them.
 * @param {Json} query
 * @returns {{ word: string, clauses: Json[] }}
 */
export function split(query) {
  const entries = Object.entries(isObject(query) ? query : {});
  return isJoined(query)
    ? { word: entries[0][0], clauses: listOf(entries[0][1]) }
    : { word: "$and", clauses: entries.map((entry) => Object.fromEntries([entry])) };
}

/**
 * A condition in a few words, for a badge.
 * @param {Studio} studio
 * @param {Part} user
 * @param {Json} query
 * @returns {string}
 */
export function describe(studio, user, query, answers = answersBefore(studio.outline, user)) {
  const { word, clauses } = split(query);
  const said = clauses.map((clause) => {
    if (isJoined(clause) || Object.keys(clause).length !== 1) {
      return `(${describe(studio, user, clause, answers)})`;
    }

    const sentence = read(clause, answers);
    const part = answers.find((one) => one.name === sentence?.name)?.part;
    const value =
      part && (valuesOf(part).find(([one]) => show(one) === show(sentence?.value))?.[1] ?? show(sentence?.value));
    return sentence && part
      ? `“${titleOf(part)}” ${Reflect.get({ ...WORDS.number, ...WORDS.text, ...WORDS[kindOf(part)] }, sentence.test)} ${value}`.trim()
      : show(clause.$formula ?? clause);
  });
  return word === "$nor" ? `none of: ${said.join("; ")}` : said.join(word === "$or" ? " or " : " and ");
}
