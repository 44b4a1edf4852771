// The fields of the panel and the settings. Each edits one place of the content, and shows the problems there.
import { fieldOf, h } from "./studio-dom.js";
import { getIn, listOf, setIn, show, toNumber } from "./studio-json.js";
import { answersBefore, titleOf } from "./studio-model.js";
import { keysIn, setText, unique } from "./studio-naming.js";

/**
 * @import { Child, Props } from "./studio-dom.js"
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 * @import { Problem } from "./studio-server.js"
 * @import { Studio } from "./studio-state.js"
 *
 * @typedef {object} Field
 * @property {Path} path
 * @property {string} label
 * @property {string} [hint]
 * @property {Json} [value] What to show, where that is not what the path holds.
 * @property {(value: Json) => void} [set] What to do with a new value, where that is not to put it at the path.
 * @property {Props} [props]
 */

/** @param {Problem[]} problems */
export const faults = (problems) =>
  problems.map(({ severity = "error", message }) => h("span.fault", { class: `fk-${severity}` }, message));

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {Props} props
 */
export const button = (label, onclick, props = {}) =>
  h("button.fk-button.small", { type: "button", onclick, ...props }, label);

/**
 * A button that shows only a sign.
 * @param {string} sign
 * @param {string} label
 * @param {() => void} onclick
 * @param {Props} props
 */
export const icon = (sign, label, onclick, props = {}) =>
  h(
    "button.icon",
    { type: "button", "aria-label": label, title: label, onclick, ...props },
    h("span", { "aria-hidden": true }, sign),
  );

/**
 * @param {[Json, string][]} options Each value with its label.
 * @param {Json} value
 * @param {(value: Json) => void} set
 * @param {Props} props
 */
export function menu(options, value, set, props = {}) {
  const isListed = options.some(([one]) => one === value);
  const all = isListed || value === undefined ? options : [...options, [value, show(value)]];
  return h(
    "select.fk-input",
    {
      ...props,
      value: String(all.findIndex(([one]) => one === value)),
      onchange: (/** @type {Event} */ event) => set(all[Number(fieldOf(event).value)][0]),
    },
    all.map(([, label], at) => h("option", { value: String(at) }, label)),
  );
}

/**
 * @param {Studio} studio
 * @param {Field} field
 * @param {(value: Json, set: (value: Json) => void, props: Props) => Child} control
 * @param {Child} [extra]
 */
function frame(studio, { path, label, hint, props, ...field }, control, extra) {
  const id = encodeURIComponent(`${path.join(".")}:${label}`);
  const problems = studio.problemsAt(path);
  const value = "value" in field ? field.value : studio.get(path);
  return h(
    "div.control",
    {},
    h("label", { for: id }, label),
    control(value, field.set ?? ((next) => studio.set(path, next)), {
      id,
      "data-focus": path.join("."),
      "aria-describedby": `${id}-note`,
      ...props,
      "aria-invalid": problems.some((problem) => problem.severity === "error") || undefined,
    }),
    extra,
    h("small", { id: `${id}-note`, "aria-live": "polite" }, problems.length > 0 ? faults(problems) : hint),
  );
}

/** @type {(tag: string, read: (text: string) => Json) => Parameters<typeof frame>[2]} */
const typed = (tag, read) => (value, set, props) =>
  h(`${tag}.fk-input`, {
    ...props,
    value: show(value),
    oninput: (/** @type {Event} */ event) => set(read(fieldOf(event).value)),
  });

/** @type {(studio: Studio, field: Field) => Child} */
export const text = (studio, field) =>
  frame(
    studio,
    field,
    typed(field.props?.rows ? "textarea" : "input", (value) => value || undefined),
  );

/** @type {(studio: Studio, field: Field) => Child} */
export const number = (studio, field) =>
  frame(studio, { ...field, props: { type: "number", step: "any", ...field.props } }, typed("input", toNumber));

/** @type {(studio: Studio, field: Field, options: [Json, string][]) => Child} */
export const choose = (studio, field, options) =>
  frame(studio, field, (value, set, props) => menu(options, value, set, props));

/**
 * A tick box. The usual setting is left out of the content.
 * @param {Studio} studio
 * @param {Field} field
 */
export function flag(studio, { path, label, set, ...field }, usual = false) {
  const checked = ("value" in field ? field.value : studio.get(path)) ?? usual;
  const put = set ?? ((value) => studio.set(path, value === usual ? undefined : value));
  return h(
    "label.flag",
    {},
    h("input", {
      type: "checkbox",
      checked: checked === true,
      onchange: (/** @type {Event} */ event) => put(fieldOf(event).checked),
    }),
    label,
  );
}

/**
 * A field into which earlier answers can be picked.
 * @param {Studio} studio
 * @param {Field} field
 * @param {[string | (() => string), string][]} snippets What can be put in at the caret, each with its label.
 */
function withPicker(studio, field, snippets) {
  const set = field.set ?? ((value) => studio.set(field.path, value));

  /** @param {string | (() => string)} chosen */
  const insert = (chosen) => {
    const snippet = typeof chosen === "string" ? chosen : chosen();
    const input = /** @type {HTMLTextAreaElement} */ (
      document.getElementById(encodeURIComponent(`${field.path.join(".")}:${field.label}`))
    );
    input.setRangeText(snippet, input.selectionStart, input.selectionEnd, "end");
    input.focus();
    set(input.value);
  };
  const picker =
    snippets.length > 0 && pickFrom("Insert an answer…", snippets, insert, `Insert an answer into “${field.label}”`);
  return frame(
    studio,
    { ...field, set, props: { rows: 1, ...field.props } },
    typed("textarea", (value) => value || undefined),
    picker,
  );
}

/**
 * A menu of actions. Its arrow keys only look through it, since a closed menu would act on each of them.
 * @param {string} prompt
 * @param {[Json, string][]} options
 * @param {(value: Json) => void} act
 */
export function pickFrom(prompt, options, act, label = prompt) {
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    const select = /** @type {HTMLSelectElement} */ (event.currentTarget);
    if (event.key.startsWith("Arrow") && "showPicker" in select) {
      event.preventDefault();
      select.showPicker();
    }
  };
  return menu([[undefined, prompt], ...options], undefined, (value) => value !== undefined && act(value), {
    class: "picker",
    "aria-label": label,
    onkeydown,
  });
}

/**
 * Text that responders see, which can show earlier answers and can be translated.
 * @param {Studio} studio
 * @param {Part} part
 * @param {Field} field
 */
export function words(studio, part, field) {
  const set = (/** @type {string | undefined} */ value) =>
    studio.change(setText(studio.content, field.path, value), { typing: field.path.join(".") });
  const isAddress = field.path.includes("redirects") || field.path.includes("apiUrl");
  const usable = answersBefore(studio.outline, part, field.path.includes("redirects")).filter(
    ({ name }) => !/[\s|{}"']/.test(name),
  );
  const showsLabel = (/** @type {Part} */ one) => !isAddress && one.type?.name === "select" && !one.scope.parent;
  return withPicker(
    studio,
    { set, ...field },
    usable.map(({ name, part: one }) => [
      showsLabel(one) ? () => `{{${labelVariable(studio, name)}}}` : `{{${name}}}`,
      titleOf(one),
    ]),
  );
}

/**
 * A placeholder shows a choice's stored value. This gives the name of a variable that holds its label instead.
 * @param {Studio} studio
 * @param {string} key
 */
function labelVariable(studio, key) {
  const definition = { formula: `displayValue('${key}')`, virtual: true };
  const known = studio.outline.parts.find((one) => one.kind === "variable" && one.node.formula === definition.formula);
  const name = known?.key ?? unique(`${key}_label`, keysIn(studio.content));
  if (!known) {
    studio.change(setIn(studio.content, ["variables", "calculated", name], definition));
  }

  return name;
}

/**
 * A formula, which the server checks as it is typed.
 * @param {Studio} studio
 * @param {Part} part
 * @param {Field} field
 */
export function formula(studio, part, field) {
  /** @type {(answer: { name: string, part: Part }) => [string, string][]} */
  const snippets = ({ name, part: one }) =>
    one.inside && one.type?.name !== "fieldset"
      ? [
          [`{${name}.length}`, `The number of “${titleOf(one)}”`],
          ...[...one.inside.names.values()]
            .filter((member) => ["number", "computed", "slider", "rating"].includes(member.type?.name ?? ""))
            .map(
              (member) =>
                /** @type {[string, string]} */ ([
                  `sumInArray({${name}}, '${member.key}')`,
                  `The sum of “${titleOf(member)}” in “${titleOf(one)}”`,
                ]),
            ),
        ]
      : [[`{${name}}`, titleOf(one)]];
  const answers = answersBefore(
    studio.outline,
    part,
    field.path.includes("validation") || field.path.includes("redirects"),
  );
  return withPicker(
    studio,
    { hint: "Such as round({price} * {count}, 2)", ...field, props: { class: "formula", spellcheck: "false" } },
    answers.flatMap(snippets),
  );
}

/**
 * A part of the panel that can be folded away. It stays as it was left when another question is selected.
 * @param {Studio} studio
 * @param {string} title
 * @param {boolean} isUsed Whether something in it is set.
 * @param {() => (Child | Child[])[]} body
 */
export function fold(studio, title, isUsed, body) {
  const isOpen = studio.open.has(title) || (isUsed && !studio.open.has(`-${title}`));

  /** @param {Event} event */
  const toggle = (event) => {
    event.preventDefault();
    studio.open.delete(isOpen ? title : `-${title}`);
    studio.open.add(isOpen ? `-${title}` : title);
    studio.show();
  };
  return h(
    "details.fold",
    { open: isOpen },
    h("summary", { onclick: toggle }, title),
    isOpen && h("div.stack", {}, ...body()),
  );
}

/**
 * The items of an array, each in a box that can be removed, and a button that adds one.
 * @param {Studio} studio
 * @param {{ path: Path, noun: string, make: () => Json }} list
 * @param {(path: Path, item: Json) => (Child | Child[])[]} body
 */
export function boxes(studio, { path, noun, make }, body) {
  const items = listOf(getIn(studio.content, path));

  /** @type {(next: Json[], focus: string) => void} */
  const put = (next, focus) =>
    studio.change(setIn(studio.content, path, next.length > 0 ? next : undefined), { focus });
  const adder = `add:${path.join(".")}`;
  return [
    ...items.map((item, at) =>
      box(
        `${noun[0].toUpperCase()}${noun.slice(1)} ${at + 1}`,
        () => put(items.toSpliced(at, 1), adder),
        body([...path, at], item),
      ),
    ),
    h(
      "div",
      {},
      button(`Add a ${noun}`, () => put([...items, make()], `box:${noun}:${items.length + 1}`), {
        "data-focus": adder,
      }),
    ),
  ];
}

/**
 * @param {string} title
 * @param {() => void} remove
 * @param {(Child | Child[])[]} body
 */
export const box = (title, remove, body) =>
  h(
    "div.box",
    {
      role: "group",
      "aria-label": title,
      tabindex: -1,
      "data-focus": `box:${title.toLowerCase().replace(/ (\d+)$/, ":$1")}`,
    },
    h("div.box-head", {}, h("strong", {}, title), icon("×", `Remove “${title}”`, remove)),
    ...body,
  );
