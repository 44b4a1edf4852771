// The panel's part for a question's rules and saved validators.
import { condition } from "./studio-conditions.js";
import { box, choose, faults, flag, formula, number, pickFrom, text } from "./studio-controls.js";
import { h } from "./studio-dom.js";
import { isObject, listOf, setIn } from "./studio-json.js";
import { answersBefore, titleOf } from "./studio-model.js";
import { setText } from "./studio-naming.js";

/**
 * @import { Child } from "./studio-dom.js"
 * @import { Field } from "./studio-controls.js"
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 *
 * @typedef {(name: string, label: string, hint?: string) => Field} Option Makes the field of one of a rule's options.
 * @typedef {object} Rule
 * @property {string} title
 * @property {Json} start What a new one holds.
 * @property {string} [short] The option that its short form stands for.
 * @property {(studio: Studio, option: Option, part: Part) => (Child | Child[])[]} fields
 */

const DATES = "A date such as 2027-03-01, or today, tomorrow or 18 years ago";

/** @type {[string, string][]} */
const PATTERNS = [
  ["^[0-9]+$", "Digits only"],
  ["^\\p{L}+$", "Letters only"],
  ["^[A-Za-z0-9]+$", "Latin letters and digits"],
  ["^\\S+$", "No spaces"],
];

/** @type {[string, string][]} */
const COMPARISONS = [
  ["greater_than", "More or later than"],
  ["greater_than_or_equal_to", "At least"],
  ["less_than", "Less or earlier than"],
  ["less_than_or_equal_to", "At most"],
  ["equal_to", "The same as"],
  ["other_than", "Different from"],
];

/** @type {(studio: Studio, field: Field) => Child} */
const commaList = (studio, field) =>
  text(studio, {
    ...field,
    value: [field.value ?? []].flat().join(", "),
    set: (value) =>
      field.set?.(
        value
          ?.split(",")
          .map((/** @type {string} */ one) => one.trim())
          .filter(Boolean),
      ),
  });

/** @type {(...fields: Child[]) => Child} */
const pair = (...fields) => h("div.pair", {}, fields);

/** @type {(studio: Studio, part: Part) => { name: string, part: Part }[]} */
const comparable = (studio, part) =>
  answersBefore(studio.outline, part, true).filter((one) => one.part !== part && one.part.type === part.type);

/** @type {Record<string, Rule>} */
const RULES = {
  length: {
    title: "Length or count",
    start: { maximum: 100 },
    fields: (studio, option) => [
      pair(number(studio, option("minimum", "At least")), number(studio, option("maximum", "At most"))),
    ],
  },
  numericality: {
    title: "Range",
    start: { greater_than_or_equal_to: 0 },
    fields: (studio, option) => [
      pair(
        number(studio, option("greater_than_or_equal_to", "At least")),
        number(studio, option("less_than_or_equal_to", "At most")),
      ),
      flag(studio, option("only_integer", "Whole numbers only")),
    ],
  },
  format: {
    title: "Pattern",
    start: { with: PATTERNS[0][0] },
    short: "with",
    fields: (studio, option) => [
      choose(studio, option("with", "Must be"), PATTERNS),
      text(studio, option("with", "As a regular expression")),
      flag(studio, option("ignore_case", "Ignore letter case")),
    ],
  },
  mask: {
    title: "Mask",
    start: { with: "999-999" },
    short: "with",
    fields: (studio, option) => [
      text(studio, option("with", "Must look like", "9 is a digit, a is a letter, and * is either")),
    ],
  },
  date: {
    title: "Dates",
    start: { on_or_after: "today" },
    fields: (studio, option) => [
      text(studio, option("on_or_after", "Earliest", DATES)),
      text(studio, option("on_or_before", "Latest")),
    ],
  },
  datetime: {
    title: "Times",
    start: { at_or_after: "now" },
    fields: (studio, option) => [
      text(studio, option("at_or_after", "Earliest", DATES)),
      text(studio, option("at_or_before", "Latest")),
    ],
  },
  file_content_type: {
    title: "Kinds of file",
    start: { allow: ["application/pdf", "image/*"] },
    short: "allow",
    fields: (studio, option) => [
      commaList(studio, option("allow", "Allowed", "Such as image/*, application/pdf or .docx")),
    ],
  },
  file_size: {
    title: "File size",
    start: { maximum: "5 MB" },
    short: "maximum",
    fields: (studio, option) => [text(studio, option("maximum", "At most", "Such as 500 KB or 5 MB"))],
  },
  exclusion: {
    title: "Refused answers",
    start: { in: [] },
    short: "in",
    fields: (studio, option) => [commaList(studio, option("in", "Answers to refuse", "With commas between them"))],
  },
  compare: {
    title: "Compare with another answer",
    start: {},
    fields(studio, option, part) {
      /** @type {[Json, string][]} */
      const keys = [
        [undefined, "Not compared"],
        ...comparable(studio, part).map((one) => /** @type {[Json, string]} */ ([one.name, titleOf(one.part)])),
      ];
      return [COMPARISONS.map(([name, label]) => choose(studio, option(name, label), keys))];
    },
  },
  unique: { title: "Unique among all submissions", start: {}, fields: () => [] },
  confirmation: { title: "Must be typed twice", start: {}, fields: () => [] },
  distinct: {
    title: "No two entries alike",
    start: {},
    short: "by",
    fields: (studio, option, part) => [
      choose(studio, option("by", "Compare them by"), [
        [undefined, "All their answers"],
        ...[...(part.inside?.names ?? [])].map(([key, one]) => /** @type {[Json, string]} */ ([key, titleOf(one)])),
      ]),
    ],
  },
  formula: {
    title: "Formula",
    start: { holds: "true" },
    short: "holds",
    fields: (studio, option, part) => [
      formula(studio, part, option("holds", "Must hold", "Such as {share} + {rest} = 100")),
    ],
  },
  presence: { title: "Message for a missing answer", start: {}, fields: () => [] },
};

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {string} name
 * @param {Path} path The place of this one rule, which may be one of several with its name.
 */
function ruleView(studio, part, name, path) {
  const rule = RULES[name];
  const written = studio.get(path);

  // A short form, such as "mask": "999", is written out only once it is edited.
  const options = isObject(written) ? written : { ...(rule?.short && written !== true && { [rule.short]: written }) };
  const whole = () => setIn(studio.content, path, options);

  /** @type {Option} */
  const option = (key, label, hint) => ({
    path: [...path, key],
    label,
    hint,
    value: options[key],
    set(value) {
      const content = key === "message" ? setText(whole(), [...path, key], value) : studio.content;
      const next = setIn(options, [key], value === false ? undefined : value);
      studio.change(setIn(content, path, next), { typing: [...path, key].join(".") });
    },
  });
  const siblings = typeof path.at(-1) === "number" ? listOf(studio.get(path.slice(0, -1))) : [];
  const remove = () =>
    studio.change(setIn(studio.content, siblings.length === 1 ? path.slice(0, -1) : path, undefined), {
      focus: "add-rule",
    });
  return box(rule?.title ?? name, remove, [
    ...(rule?.fields(studio, option, part) ?? [h("small", {}, "Its own settings are in the JSON tab.")]),
    text(studio, option("message", "Message", "Leave it empty for the built-in one")),
    choose(studio, option("severity", "If it fails"), [
      [undefined, "Refuse the answer"],
      ["warning", "Only warn"],
    ]),
    options.when && condition(studio, part, { path: [...path, "when"], label: "Only check when", empty: "" }),
    h("small", {}, faults(studio.problems.filter((problem) => problem.place === path.join(".")))),
  ]);
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
export function rulesView(studio, part) {
  const path = [...part.path, "validation"];
  const used = Object.entries(isObject(part.node.validation) ? part.node.validation : {}).filter(([, value]) => value);
  const other = comparable(studio, part).at(-1);
  const offered = (part.type?.rules ?? []).filter(
    (name) => !used.some(([one]) => one === name) && (other || name !== "compare"),
  );
  const startOf = (/** @type {string} */ name) =>
    name === "compare" ? { greater_than: other?.name } : RULES[name].start;
  const add = (/** @type {string} */ name) =>
    studio.change(setIn(studio.content, [...path, name], startOf(name)), {
      focus: `box:${RULES[name].title.toLowerCase()}`,
    });
  return [
    used.flatMap(([name, value]) =>
      isObject(listOf(value)[0])
        ? listOf(value).map((_, at) => ruleView(studio, part, name, [...path, name, at]))
        : [ruleView(studio, part, name, [...path, name])],
    ),
    h(
      "div",
      { tabindex: -1, "data-focus": "add-rule" },
      offered.length > 0 &&
        pickFrom(
          "Add a rule…",
          offered.map((name) => [name, RULES[name].title]),
          add,
        ),
    ),
    validatorsView(studio, part),
  ];
}

/**
 * The saved validators that a question, a step or the form names.
 * @param {Studio} studio
 * @param {Part} part
 */
export function validatorsView(studio, part) {
  const path = [...part.path, "validators"];
  const used = listOf(part.node.validators);
  const all = [...new Set([...studio.setup.validators, ...used])];
  const { newValidator } = studio.setup.links;
  return (
    (all.length > 0 || newValidator) &&
    h(
      "div.control",
      { role: "group", "aria-label": "Saved validators" },
      h("span.label", {}, "Saved validators"),
      all.map((name) =>
        flag(studio, {
          path,
          label: name,
          value: used.includes(name),
          set(isOn) {
            const next = isOn ? [...used, name] : used.filter((one) => one !== name);
            studio.set(path, next.length > 0 ? next : undefined);
          },
        }),
      ),
      h(
        "small",
        {},
        faults(studio.problemsAt(path)),
        newValidator && h("a", { href: newValidator, target: "_blank" }, "Make a validator"),
      ),
    )
  );
}
