// Edits a validator of regex rules in a form. It writes into the JSON editor, which saves and tries the validator.
import { box, button, menu } from "./studio-controls.js";
import { fieldOf, find, h, render } from "./studio-dom.js";
import { getIn, isObject, listOf, parse, setIn, show, stringify } from "./studio-json.js";

/** @import { Json, Path } from "./studio-json.js" */

const place = find("[data-validator-form]");
const source = /** @type {HTMLTextAreaElement} */ (find("textarea[name=source]"));

/** @returns {Json} */
function read() {
  try {
    return parse(source.value);
  } catch {
    return undefined;
  }
}

/**
 * @param {Path} path
 * @param {Json} value
 */
function set(path, value) {
  source.value = stringify(setIn(read(), path, value), 2);
  update();
}

/**
 * @param {Path} path
 * @param {string} label
 * @param {string} [look]
 */
const field = (path, label, look) =>
  h(
    "label.control",
    {},
    h("span.label", {}, label),
    h("input.fk-input", {
      class: look,
      value: show(getIn(read(), path)),
      oninput: (/** @type {Event} */ event) => set(path, fieldOf(event).value || undefined),
    }),
  );

/**
 * @param {Json} rule
 * @param {number} at
 */
function ruleView(rule, at) {
  const path = ["rules", at];
  return box(
    `Rule ${at + 1}`,
    () => set(path, undefined),
    rule?.kind !== "regex"
      ? [h("small", {}, `This ${show(rule?.kind)} rule is edited in the JSON below.`)]
      : [
          field([...path, "mustMatch"], "Must match", "formula"),
          field([...path, "mustNotMatch"], "Must not match", "formula"),
          h(
            "label.flag",
            {},
            h("input", {
              type: "checkbox",
              checked: rule.ignoreCase === true,
              onchange: (/** @type {Event} */ event) =>
                set([...path, "ignoreCase"], fieldOf(event).checked || undefined),
            }),
            "Ignore letter case",
          ),
          field([...path, "message"], "Message"),
          h(
            "label.control",
            {},
            h("span.label", {}, "If it fails"),
            menu(
              [
                [undefined, "Refuse the answer"],
                ["warning", "Only warn"],
              ],
              rule.severity,
              (severity) => set([...path, "severity"], severity),
            ),
          ),
        ],
  );
}

function update() {
  const validator = read();
  const rules = listOf(validator?.rules);
  place.hidden = !isObject(validator);
  render(
    place,
    h(
      "fieldset.stack",
      { disabled: source.readOnly, "aria-label": "The validator" },
      field(["name"], "Name"),
      field(["description"], "Description"),
      rules.map(ruleView),
      h(
        "div",
        {},
        button("Add a rule", () => set(["rules", rules.length], { kind: "regex", mustMatch: "" })),
      ),
    ),
  );
  return rules;
}

source.addEventListener("input", update);
/** @type {HTMLDetailsElement} */ (source.closest("details")).open = update().some((rule) => rule?.kind !== "regex");
