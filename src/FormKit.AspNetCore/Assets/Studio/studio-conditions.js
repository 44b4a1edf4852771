// Edits a condition as sentences. What it has no sentence for, it shows as it is written, and keeps.
import { button, faults, formula, icon, menu } from "./studio-controls.js";
import { fieldOf, h } from "./studio-dom.js";
import { setIn, show, stringify, toNumber } from "./studio-json.js";
import { answersBefore, titleOf } from "./studio-model.js";
import { ANSWERED, isJoined, kindOf, read, sentenceFor, split, valuesOf, WORDS, write } from "./studio-sentences.js";

/**
 * @import { Child } from "./studio-dom.js"
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Answer, Sentence } from "./studio-sentences.js"
 * @import { Studio } from "./studio-state.js"
 *
 * @typedef {{ studio: Studio, user: Part, path: Path, answers: Answer[] }} Editor
 */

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
