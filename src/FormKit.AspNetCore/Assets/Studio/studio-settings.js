// The Settings tab: what belongs to the form as a whole.
import { removeVariable, takenKeys } from "./studio-actions.js";
import { condition } from "./studio-conditions.js";
import { box, boxes, button, choose, faults, flag, formula, number, pickFrom, text, words } from "./studio-controls.js";
import { fieldOf, h } from "./studio-dom.js";
import { isObject, setIn } from "./studio-json.js";
import { setText, unique } from "./studio-naming.js";
import { keyField, redirectsView } from "./studio-panel.js";
import { validatorsView } from "./studio-rules.js";
import { languageName } from "./studio-translations.js";

/**
 * @import { Child } from "./studio-dom.js"
 * @import { Json } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

const LARGEST_LOGO = 100 * 1024;
const USUAL_ACCENT = "#0b6b63";

/** @type {Record<string, { title: string, start?: Json }>} */
const VARIABLES = {
  external: { title: "From the link", start: {} },
  calculated: { title: "Calculated", start: { formula: "0" } },
  api: { title: "Fetched from a service", start: { apiUrl: "https://" } },
  lookup: { title: "Set by a rule" },
};

/** @type {(title: string, hint: string, ...body: (Child | Child[])[]) => Child} */
const card = (title, hint, ...body) =>
  h(
    "section.setting",
    { "aria-label": title },
    h("div", {}, h("h2", {}, title), h("p.muted", {}, hint)),
    h("div.panel.stack", {}, ...body),
  );

/**
 * @param {Studio} studio
 * @param {HTMLInputElement} input
 */
function readLogo(studio, input) {
  const file = input.files?.[0];
  input.setCustomValidity(file && file.size > LARGEST_LOGO ? "Choose a picture of at most 100 KB." : "");
  if (file && input.reportValidity()) {
    const reader = new FileReader();
    reader.onload = () => studio.set(["theme", "logo"], reader.result);
    reader.readAsDataURL(file);
  }
}

/** @param {Studio} studio */
function lookView(studio) {
  const { accent, logo } = studio.content.theme ?? {};
  const isInline = String(logo).startsWith("data:");
  return [
    h(
      "div.row.bottom",
      {},
      text(studio, {
        path: ["theme", "accent"],
        label: "Accent colour",
        value: accent ?? USUAL_ACCENT,
        props: { type: "color" },
      }),
      accent && button("Use the usual colour", () => studio.set(["theme", "accent"], undefined)),
    ),
    h(
      "label.control",
      {},
      h("span.label", {}, "Logo"),
      h(
        "span.fk-drop",
        {},
        h("input", {
          type: "file",
          accept: "image/png,image/jpeg,image/gif,image/webp",
          onchange: (/** @type {Event} */ event) => readLogo(studio, fieldOf(event)),
        }),
      ),
    ),
    isInline
      ? h(
          "div.row",
          {},
          h("img.fk-logo", { src: logo, alt: "The logo" }),
          button("Remove the logo", () => studio.set(["theme", "logo"], undefined)),
        )
      : text(studio, { path: ["theme", "logo"], label: "Or the logo's address", hint: "Starting with https://" }),
  ];
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
function variableView(studio, part) {
  const { path, node } = part;
  const at = (/** @type {string[]} */ ...names) => [...path, ...names];
  const script = typeof node === "string" ? path : node.source !== undefined && at("source");
  const fields = {
    external: () => [
      text(studio, { path: at("default"), label: "Default" }),
      flag(studio, { path: at("required"), label: "The link must have it" }),
    ],
    calculated: () => [
      script
        ? text(studio, { path: script, label: "Script", props: { rows: 3, class: "formula" } })
        : formula(studio, part, { path: at("formula"), label: "Formula" }),
    ],
    api: () => [
      words(studio, part, { path: isObject(node.apiUrl) ? at("apiUrl", "template") : at("apiUrl"), label: "Address" }),
      text(studio, {
        path: at("apiResultAccessor"),
        label: "Where the value is in the reply",
        hint: "Such as results[0].name",
      }),
    ],
  }[String(path[1])];
  return box(`${VARIABLES[path[1]].title}: ${part.key}`, () => removeVariable(studio, part), [
    keyField(studio, part),
    ...(fields?.() ?? []),
    h("small", {}, faults(studio.problems.filter((problem) => problem.place === part.id))),
  ]);
}

/**
 * A time that a date picker can show is edited with one. One with an offset stays text.
 * @param {Studio} studio
 * @param {string} name
 * @param {string} label
 */
const moment = (studio, name, label) =>
  text(studio, {
    path: [name],
    label,
    props: { type: /^(?:[\d-]{10}T[\d:]{5,8})?$/.test(studio.content[name] ?? "") ? "datetime-local" : "text" },
  });

/** @type {(studio: Studio, form: Part) => Child | Child[]} */
function notificationsView(studio, form) {
  const names = studio.setup.emailTemplates;
  if (names.length === 0 && !studio.get(["notifications", 0])) {
    return h("p", {}, "There is no email template yet. Ask your developers for one.");
  }
  const list = { path: ["notifications"], noun: "notification", make: () => ({ template: names[0] ?? "" }) };
  return boxes(studio, list, (path) => [
    choose(
      studio,
      { path: [...path, "template"], label: "Template" },
      names.map((name) => [name, name]),
    ),
    condition(studio, form, { path: [...path, "when"], label: "Send it only when", empty: "It is always sent." }),
  ]);
}

/** @param {Studio} studio */
export function settingsView(studio) {
  const { form, parts } = studio.outline;

  /** @type {(path: string[]) => (value: string | undefined) => void} */
  const translated = (path) => (value) =>
    studio.change(setText(studio.content, path, value), { typing: path.join(".") });
  const addVariable = (/** @type {string} */ kind) => {
    const name = unique("variable", takenKeys(studio));
    studio.change(setIn(studio.content, ["variables", kind, name], VARIABLES[kind].start), {
      focus: `box:${VARIABLES[kind].title.toLowerCase()}: ${name}`,
    });
  };

  /** @type {(names: string[], label: (name: string) => string, none: string) => [Json, string][]} */
  const options = (names, label, none) => [
    [undefined, none],
    ...names.map((name) => /** @type {[Json, string]} */ ([name, label(name)])),
  ];
  return h(
    "div.settings",
    {},
    card(
      "General",
      "What the form is called, and where it is at home.",
      text(studio, { path: ["label"], label: "Title", set: translated(["label"]) }),
      h(
        "div.pair",
        {},
        choose(
          studio,
          { path: ["language"], label: "Language" },
          options(studio.setup.languages, languageName, "Not set"),
        ),
        choose(
          studio,
          { path: ["timeZone"], label: "Time zone" },
          options(Intl.supportedValuesOf("timeZone"), (zone) => zone, "The server's"),
        ),
      ),
      validatorsView(studio, form),
    ),
    card("Look", "The colour is made darker or lighter where text would be hard to read.", lookView(studio)),
    card(
      "Opening",
      "Times are in the form's time zone.",
      h("div.pair", {}, moment(studio, "opensAt", "Opens"), moment(studio, "closesAt", "Closes")),
      number(studio, {
        path: ["maxSubmissions"],
        label: "Most submissions",
        hint: "Leave it empty for no limit",
        props: { min: 0, step: 1 },
      }),
      text(studio, {
        path: ["closedMessage"],
        label: "Message while it is closed",
        props: { rows: 2 },
        set: translated(["closedMessage"]),
      }),
      flag(studio, { path: ["humanCheck"], label: "Check that responders are human" }),
    ),
    card(
      "After sending",
      "The first redirect that applies is followed. For a closing page, add an ending to the outline.",
      redirectsView(studio, form, ["redirects"]),
    ),
    card(
      "Notifications",
      "Emails that are sent for each submission. Their templates are set up by your developers.",
      notificationsView(studio, form),
    ),
    card(
      "Variables",
      "Values that no question asks for, to use in conditions, formulas and texts.",
      parts.filter((part) => part.kind === "variable").map((part) => variableView(studio, part)),
      h(
        "div",
        { tabindex: -1, "data-focus": "add-variable" },
        pickFrom(
          "Add a variable…",
          Object.entries(VARIABLES)
            .filter(([, kind]) => kind.start)
            .map(([kind, { title }]) => [kind, title]),
          addVariable,
        ),
      ),
    ),
    card(
      "Retention",
      "Submissions are erased this many days after their last change. Leave it empty to keep them.",
      h(
        "div.pair",
        {},
        number(studio, {
          path: ["retention", "draftDays"],
          label: "Days for unfinished ones",
          props: { min: 1, step: 1 },
        }),
        number(studio, {
          path: ["retention", "submissionDays"],
          label: "Days for finished ones",
          props: { min: 1, step: 1 },
        }),
      ),
    ),
  );
}
