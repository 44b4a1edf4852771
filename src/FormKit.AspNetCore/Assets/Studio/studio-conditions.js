// Shows a condition as sentences. What it has no sentence for, it shows as it is written, and keeps.
import { button, faults, formula, icon, menu } from "./studio-controls.js";
import { fieldOf, h } from "./studio-dom.js";
import { isObject, listOf, setIn, show, stringify, toNumber } from "./studio-json.js";
import { answersBefore, choicesOf, titleOf } from "./studio-model.js";

/**
 * @import { Child } from "./studio-dom.js"
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 *
 * @typedef {{ name: string, part: Part }} Answer
 * @typedef {{ studio: Studio, user: Part, path: Path, answers: Answer[] }} Editor
 * @typedef {{ name: string, test: string, value?: Json }} Sentence
 */

const ANSWERED = { answered: "is answered", blank: "is not answered" };
const WORDS = {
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
function kindOf({ type, node, parent, kind }) {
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
function read(clause, answers) {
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
function write({ name, test, value }) {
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
function sentenceFor({ name, part }, test = Object.keys(WORDS[kindOf(part)])[0]) {
  return { name, test, value: valuesOf(part)[0]?.[0] ?? (kindOf(part) === "number" ? 0 : "") };
}

/**
 * @param {Editor} editor
 * @param {Sentence} sentence
 * @param {(clause: Json) => void} set
 */
function sentenceView({ answers }, sentence, set) {
  const answer = answers.find((one) => one.name === sentence.name);
  const kind = answer ? kindOf(answer.part) : "text";
  const values = answer ? valuesOf(answer.part) : [];
  const inputType = { date: "date", datetime: "datetime-local", time: "time" }[answer?.part.type?.name ?? ""];
  const setValue = (/** @type {Json} */ value) => set(write({ ...sentence, value }));
  const isNumeric = kind === "number" && sentence.test !== "contains";
  return [
    menu(
      answers.map(({ name, part }) => [name, titleOf(part)]),
      sentence.name,
      (name) => set(write(sentenceFor(answers.find((one) => one.name === name) ?? answers[0]))),
      { "aria-label": "Question", class: "whole" },
    ),
    menu(
      Object.entries({
        ...WORDS[kind],
        ...(!(sentence.test in WORDS[kind]) && {
          [sentence.test]: Reflect.get({ ...WORDS.number, ...WORDS.text }, sentence.test),
        }),
      }),
      sentence.test,
      (test) =>
        set(
          write({
            ...(answer && sentenceFor(answer)),
            ...sentence,
            test,
            ...(sentence.value === undefined && answer && { value: sentenceFor(answer).value }),
          }),
        ),
      { "aria-label": "Test" },
    ),
    !(sentence.test in ANSWERED) &&
      (values.length > 0
        ? menu(
            values.map(([value, label]) => [kind === "boxes" ? show(value) : value, label]),
            sentence.value,
            setValue,
            { "aria-label": "Value" },
          )
        : h("input.fk-input", {
            "aria-label": "Value",
            type: inputType,
            inputmode: isNumeric ? "decimal" : undefined,
            value: show(sentence.value),
            oninput: (/** @type {Event} */ event) =>
              setValue((isNumeric ? toNumber(fieldOf(event).value) : undefined) ?? fieldOf(event).value),
          })),
  ];
}

/**
 * Whether a query is nothing but a list of queries, joined by one word.
 * @param {Json} query
 */
function isJoined(query) {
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
function split(query) {
  const entries = Object.entries(isObject(query) ? query : {});
  return isJoined(query)
    ? { word: entries[0][0], clauses: listOf(entries[0][1]) }
    : { word: "$and", clauses: entries.map((entry) => Object.fromEntries([entry])) };
}

/**
 * @param {Editor} editor
 * @param {Json} query
 * @param {(query: Json, focus?: string) => void} set
 * @param {string} id
 * @returns {Child}
 */
function groupView(editor, query, set, id) {
  const { word, clauses } = split(query);
  const isTop = id === editor.path.join(".");
  const latest = editor.answers.findLast(({ part }) => part.kind === "question") ?? editor.answers[0];
  const fresh = latest && write(sentenceFor(latest));

  /** @type {(next: Json[], joiner?: string, focus?: string) => void} */
  const put = (next, joiner = word, focus) => {
    const isPlain =
      isTop && next.length === 1 && joiner === "$and" && Object.keys(next[0]).length > 0 && !isJoined(next[0]);
    set(next.length === 0 ? undefined : (isPlain && next[0]) || { [joiner]: next }, focus);
  };
  const add = (/** @type {Json} */ clause) => put([...clauses, clause], word, `clause:${id}.${clauses.length}`);
  return h(
    "div.sentences",
    { class: !isTop && "nested" },
    (clauses.length > 1 || !isTop || word !== "$and") &&
      menu(
        [
          ["$and", "All of these hold"],
          ["$or", "Any of these holds"],
          ["$nor", "None of these holds"],
        ],
        word,
        (next) => put(clauses, next),
        { "aria-label": "How the conditions are joined" },
      ),
    clauses.map((clause, at) =>
      h(
        "div.sentence",
        { role: "group", "aria-label": `Condition ${at + 1}`, tabindex: -1, "data-focus": `clause:${id}.${at}` },
        h(
          "div.words",
          {},
          clauseView(
            editor,
            clause,
            (next, focus) => put(next ? clauses.with(at, next) : clauses.toSpliced(at, 1), word, focus),
            `${id}.${at}`,
          ),
        ),
        icon("×", `Remove condition ${at + 1}`, () => put(clauses.toSpliced(at, 1), word, `add:${id}`)),
      ),
    ),
    h(
      "div.row",
      {},
      fresh && button("Add a condition", () => add(fresh), { "data-focus": `add:${id}` }),
      fresh && clauses.length > 0 && button("Add a group", () => add({ [word === "$or" ? "$and" : "$or"]: [fresh] })),
      button("Add a formula", () => add({ $formula: "true" }), fresh ? {} : { "data-focus": `add:${id}` }),
    ),
  );
}

/**
 * @param {Editor} editor
 * @param {Json} clause
 * @param {(clause: Json, focus?: string) => void} set
 * @param {string} id
 * @returns {Child | Child[]}
 */
function clauseView(editor, clause, set, id) {
  if (Object.keys(clause).length !== 1 || isJoined(clause)) {
    return groupView(editor, clause, set, id);
  }

  if (typeof clause.$formula === "string") {
    const path = [...editor.path, id.slice(editor.path.join(".").length)];
    return formula(editor.studio, editor.user, {
      path,
      label: "Formula",
      hint: "Such as {end} > {start}",
      value: clause.$formula,
      set: (text) => set({ $formula: text ?? "" }),
    });
  }

  const sentence = read(clause, editor.answers);
  return sentence
    ? sentenceView(editor, sentence, set)
    : h("code.whole", { title: "Edit this one in the JSON tab." }, stringify(clause));
}

/**
 * @param {Studio} studio
 * @param {Part} user
 * @param {{ path: Path, label: string, empty: string }} field `empty` says what holds while there is no condition.
 */
export function condition(studio, user, { path, label, empty }) {
  const atEnd = path.includes("redirects") || path.includes("validation");
  const answers = answersBefore(studio.outline, user, atEnd).filter(
    ({ part }) => !path.includes("validation") || part.order <= user.order,
  );
  const [query, id] = [studio.get(path), path.join(".")];

  /** @type {(next: Json, focus?: string) => void} */
  const set = (next, focus) => studio.change(setIn(studio.content, path, next), { typing: focus ? "" : id, focus });
  return h(
    "div.control",
    { role: "group", "aria-label": label },
    h("span.label", {}, label),
    !query && h("small", {}, empty),
    groupView({ studio, user, path, answers }, query, set, id),
    h("small", { "aria-live": "polite" }, faults(studio.problemsAt(path))),
  );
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
