// The panel of the selected part. What it offers for a question follows from the server's description of its type.
import {
  changeSelectedType,
  duplicateSelected,
  nudgeSelected,
  removeSelected,
  rename,
  takenKeys,
} from "./studio-actions.js";
import { choiceSettings } from "./studio-choices.js";
import { condition } from "./studio-conditions.js";
import { valuesOf } from "./studio-sentences.js";
import { boxes, button, choose, faults, flag, fold, formula, icon, number, text, words } from "./studio-controls.js";
import { h } from "./studio-dom.js";
import { after, isRow } from "./studio-edits.js";
import { insertIn, isObject, listOf, setIn, show } from "./studio-json.js";
import { titleOf, types } from "./studio-model.js";
import { publishedAs, setLabel, slug, unique } from "./studio-naming.js";
import { rulesView, validatorsView } from "./studio-rules.js";

/**
 * @import { Child } from "./studio-dom.js"
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

/** @type {Record<string, (studio: Studio, path: Path, part: Part) => Child>} The control of each option that has one. */
const OPTIONS = {
  multiSelect: (studio, path, { type }) =>
    flag(studio, { path, label: type?.hasChoices ? "Allow several choices" : "Allow several files" }),
  randomize: (studio, path) => flag(studio, { path, label: "Shuffle the choices" }),
  other: (studio, path) => flag(studio, { path, label: "Offer “Other” with a text" }),
  postalCode: (studio, path) => flag(studio, { path, label: "Needs a postal code" }, true),
  min: (studio, path, { type }) => number(studio, { path, label: type?.name === "list" ? "Fewest entries" : "From" }),
  max: (studio, path, { type }) => number(studio, { path, label: type?.name === "list" ? "Most entries" : "To" }),
  step: (studio, path) => number(studio, { path, label: "In steps of" }),
  decimals: (studio, path) => number(studio, { path, label: "Decimals to show", hint: "For money, 2." }),
  style: (studio, path) =>
    choose(studio, { path, label: "Look", value: studio.get(path) ?? "stars" }, [
      ["stars", "Stars"],
      ["numbers", "Numbers"],
    ]),
  minLabel: (studio, path, part) => words(studio, part, { path, label: "Words at the low end" }),
  maxLabel: (studio, path, part) => words(studio, part, { path, label: "Words at the high end" }),
  placeholder: (studio, path, part) => words(studio, part, { path, label: "Text in the empty field" }),
  confirmationText: (studio, path, part) => words(studio, part, { path, label: "Text beside the box" }),
};

/** @type {(studio: Studio, part: Part) => Child} */
const labelField = (studio, part) =>
  words(studio, part, {
    path: [...part.path, "label"],
    label: part.kind === "question" ? "Text" : "Heading",
    set: (value) =>
      studio.change(setLabel(studio.content, part, value ?? "", studio.published), { typing: `label:${part.id}` }),
  });

/** @type {(studio: Studio, part: Part) => Child} */
const logicFold = (studio, part) =>
  fold(studio, "When it is shown", Boolean(part.node.enabledWhen), () => [
    condition(studio, part, {
      path: [...part.path, "enabledWhen"],
      label: "Show it only when",
      empty: "It is always shown.",
    }),
  ]);

/** @type {(studio: Studio, part: Part) => Child} */
export const keyField = (studio, part) =>
  h(
    "div.control",
    {},
    h("span.label", {}, "Key"),
    h(
      "div.row.spread",
      {},
      h("code", {}, part.key),
      button("Rename", () => rename(studio, part), { "aria-label": `Rename the key ${part.key}` }),
    ),
    h(
      "small",
      {},
      publishedAs(studio.published, part)
        ? "It is published, so it no longer follows the label."
        : "Exports and webhooks name the answer by it.",
    ),
  );

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {Path} path
 */
export const redirectsView = (studio, part, path) =>
  boxes(studio, { path, noun: "redirect", make: () => ({ url: "" }) }, (place, redirect) => [
    words(studio, part, {
      path: isObject(redirect?.url) ? [...place, "url", "template"] : [...place, "url"],
      label: "Address",
    }),
    flag(studio, { path: [...place, "newTab"], label: "Open it in a new tab" }),
    condition(studio, part, { path: [...place, "enabledWhen"], label: "Only when", empty: "It always applies." }),
  ]);

/**
 * @param {Studio} studio
 * @param {Part} part
 */
function requiredField(studio, part) {
  const { node, path } = part;

  /** @param {string} how */
  const set = (how) =>
    studio.change(
      setIn(
        setIn(studio.content, [...path, "optional"], how === "optional" || undefined),
        [...path, "requiredWhen"],
        how === "when" ? {} : undefined,
      ),
    );
  return [
    choose(
      studio,
      {
        path: [...path, "optional"],
        label: "Answer",
        value: node.requiredWhen ? "when" : (node.optional && "optional") || "required",
        set,
      },
      [
        ["required", "Required"],
        ["optional", "Optional"],
        ["when", "Required sometimes"],
      ],
    ),
    node.requiredWhen &&
      condition(studio, part, { path: [...path, "requiredWhen"], label: "Require it when", empty: "" }),
  ];
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
function defaultField(studio, part) {
  const field = { path: [...part.path, "default"], label: "Default answer" };
  const [value, name, values] = [part.node.default, part.type?.name ?? "", valuesOf(part)];
  if (typeof value?.$formula === "string") {
    return formula(studio, part, { ...field, path: [...field.path, "$formula"] });
  }

  if (values.length > 0 && part.node.options?.multiSelect) {
    return h(
      "div.control",
      { role: "group", "aria-label": field.label },
      h("span.label", {}, field.label),
      values.map(([one, label]) =>
        flag(studio, {
          ...field,
          label,
          value: listOf(value).includes(one),
          set(isOn) {
            const next = isOn ? [...listOf(value), one] : listOf(value).filter((other) => other !== one);
            studio.set(field.path, next.length > 0 ? next : undefined);
          },
        }),
      ),
    );
  }

  if (["select", "boolean"].includes(name)) {
    return choose(studio, field, [[undefined, "None"], ...values]);
  }

  if (name === "date") {
    return [
      text(studio, { ...field, props: { type: "date" } }),
      h(
        "div",
        {},
        button("Use today's date", () => studio.set(field.path, { $formula: "today()" })),
      ),
    ];
  }

  const isText = ["text", "textarea", "email", "phone", "url", "time"].includes(name);
  return ["number", "rating", "slider"].includes(name) ? number(studio, field) : isText && text(studio, field);
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
function questionView(studio, part) {
  const { node, type, path } = part;
  const at = (/** @type {string[]} */ ...names) => [...path, ...names];
  const isAsked = (type?.hasAnswer && type.name !== "computed") || type?.name === "grid";
  const hasRules = Boolean(node.validation ?? node.validators);
  return [
    choose(
      studio,
      { path: at("type"), label: "Type", value: type ?? node.type, set: (next) => changeSelectedType(studio, next) },
      types.filter((one) => !isRow(part) || (one.hasAnswer && !one.hasQuestions)).map((one) => [one, one.title]),
    ),
    type?.name !== "divider" && labelField(studio, part),
    type?.name === "computed" && formula(studio, part, { path: at("formula"), label: "Formula" }),
    isAsked && requiredField(studio, part),
    (type?.hasAnswer || type?.hasQuestions || type?.hasChoices) &&
      words(studio, part, { path: at("help"), label: "Help" }),
    h(
      "div.options",
      {},
      (type?.options ?? []).map((name) => OPTIONS[name]?.(studio, at("options", name), part)),
    ),
    type?.hasChoices && node.choices && fold(studio, "Choices", false, () => [choiceSettings(studio, part)]),
    logicFold(studio, part),
    type?.hasAnswer && fold(studio, "Rules", hasRules, () => rulesView(studio, part)),
    type?.hasAnswer &&
      fold(studio, "Key and default", false, () => [
        keyField(studio, part),
        isAsked && defaultField(studio, part),
        isAsked && flag(studio, { path: at("readOnly"), label: "Show it, but let nobody change it" }),
        isAsked && !type.hasQuestions && flag(studio, { path: at("virtual"), label: "Check it, but do not store it" }),
      ]),
  ];
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
function stepView(studio, part) {
  const { node, path, parent: group } = part;
  const split = () => {
    const at = Number(path.at(-1));
    const rest = insertIn(studio.content, after(group ?? part), {
      label: "New group",
      steps: group?.node.steps.slice(at),
    });
    studio.change(setIn(rest, path.slice(0, -1), group?.node.steps.slice(0, at)), { select: after(group ?? part) });
    studio.select(studio.part, "outline");
  };
  return [
    labelField(studio, part),
    flag(studio, { path: [...path, "terminal"], label: "The form ends with this step" }),
    flag(studio, { path: [...path, "savePoint"], label: "Tell webhooks when it is passed" }),
    logicFold(studio, part),
    fold(studio, "Redirects", Boolean(node.redirects), () => [redirectsView(studio, part, [...path, "redirects"])]),
    fold(studio, "More", Boolean(node.validators), () => [
      validatorsView(studio, part),
      path.at(-1) !== 0 && h("div", {}, button("Start a new group here", split)),
    ]),
  ];
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
function groupView(studio, part) {
  const path = [...part.path, "repeat"];
  const repeat = (/** @type {boolean} */ isOn) =>
    studio.set(path, isOn ? { schemaKey: unique(slug(show(part.node.label), "items"), takenKeys(studio)) } : undefined);
  return [
    labelField(studio, part),
    flag(studio, { path, label: "Responders can repeat this group", value: Boolean(part.node.repeat), set: repeat }),
    part.key && [
      h(
        "div.pair",
        {},
        number(studio, { path: [...path, "min"], label: "Fewest entries" }),
        number(studio, { path: [...path, "max"], label: "Most entries" }),
      ),
      keyField(studio, part),
    ],
    logicFold(studio, part),
  ];
}

/** @param {Studio} studio */
export function panelView(studio) {
  const { part } = studio;
  const body = { question: questionView, step: stepView, group: groupView, form: undefined, variable: undefined }[
    part.kind
  ];
  return h(
    "section.properties",
    { "aria-label": "What is selected", tabindex: -1, "data-focus": "panel" },
    body && [
      h(
        "div.box-head",
        {},
        h("h2", {}, titleOf(part)),
        icon("↑", "Move up", () => nudgeSelected(studio, -1)),
        icon("↓", "Move down", () => nudgeSelected(studio, 1)),
        icon("❐", "Duplicate", () => duplicateSelected(studio)),
        icon("✕", "Delete", () => removeSelected(studio)),
      ),
      h(
        "div.stack",
        { key: part.id },
        part.kind !== "question" && faults(studio.problemsOf.get(part.id) ?? []),
        ...body(studio, part),
      ),
    ],
  );
}
