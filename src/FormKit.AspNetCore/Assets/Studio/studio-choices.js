// A question's choices: their labels in place on the canvas, and the rest of each in the panel.
import { condition } from "./studio-conditions.js";
import { button, flag, icon, text } from "./studio-controls.js";
import { askText, confirmBreaking } from "./studio-dialogs.js";
import { fieldOf, h } from "./studio-dom.js";
import { insertIn, isObject, listOf, setIn, show, toNumber } from "./studio-json.js";
import { choicesOf } from "./studio-model.js";
import { isChoiceOf, makeChoices, publishedAs, renameChoice, setChoiceLabel } from "./studio-naming.js";
import { usersOfChoice } from "./studio-dependents.js";

/**
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

/** @param {string} pasted */
const linesOf = (pasted) =>
  pasted
    .split(/[\r\n\t]+/)
    .map((line) => line.replace(/^\s*(?:[-*•]|\d+[.)])\s+/, "").trim())
    .filter(Boolean);

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {string[]} labels
 * @param {number} at
 */
function add(studio, part, labels, at, content = studio.content) {
  const live = publishedAs(studio.published, part);
  const made = makeChoices(labels, [
    ...listOf(part.node.choices),
    ...(live && labels[0] === "" ? choicesOf(live) : []),
  ]);
  studio.change(insertIn(content, [...part.path, "choices", at], ...made), {
    focus: `choice:${part.id}:${at + labels.length - 1}`,
    say: labels.length > 1 ? `${labels.length} choices added.` : "",
  });
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {number} at
 */
async function remove(studio, part, at) {
  if (
    await confirmBreaking("Delete it", usersOfChoice(studio.content, isChoiceOf(part, part.node.choices[at].value)))
  ) {
    const focus = part.node.choices.length > 1 ? `choice:${part.id}:${Math.max(at - 1, 0)}` : `label:${part.id}`;
    studio.change(setIn(studio.content, [...part.path, "choices", at], undefined), {
      focus,
      say: "The choice is deleted.",
    });
  }
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {number} at
 * @param {number} to
 */
function reorder(studio, part, at, to, focus = `choice:${part.id}:${to}`) {
  const { choices } = part.node;
  if (to >= 0 && to < choices.length) {
    studio.change(
      setIn(studio.content, [...part.path, "choices"], choices.toSpliced(at, 1).toSpliced(to, 0, choices[at])),
      {
        focus,
        say: `Moved to place ${to + 1} of ${choices.length}.`,
      },
    );
  }
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {number} at
 * @param {KeyboardEvent} event
 */
function onKey(studio, part, at, event) {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const isLast = at + 1 === part.node.choices.length;
  if (step && event.altKey) {
    reorder(studio, part, at, at + step);
  } else if (step || (event.key === "Enter" && !isLast && isUntouched(part.node.choices[at + 1]))) {
    studio.focus(`choice:${part.id}:${at + (step ?? 1)}`);
  } else if (event.key === "Enter" && !event.isComposing) {
    add(studio, part, [""], at + 1);
  } else if (event.key === "Backspace" && !fieldOf(event).value) {
    remove(studio, part, at);
  } else {
    return;
  }

  event.preventDefault();
}

/**
 * Whether a choice is still one of those that a new question starts with.
 * @param {import("./studio-json.js").Json} choice
 */
const isUntouched = (choice) => /^Choice \d+$/.test(choice?.label ?? "");

/**
 * Adds many choices at once, in place of the untouched ones.
 * @param {Studio} studio
 * @param {Part} part
 * @param {string[]} labels
 */
function paste(studio, part, labels, at = listOf(part.node.choices).length) {
  const choices = listOf(part.node.choices);
  const stays = (/** @type {import("./studio-json.js").Json} */ choice) => !isUntouched(choice) && choice?.label !== "";
  add(
    studio,
    part,
    labels,
    choices.slice(0, at).filter(stays).length,
    setIn(studio.content, [...part.path, "choices"], choices.filter(stays)),
  );
}

/**
 * The choices on the canvas.
 * @param {Studio} studio
 * @param {Part} shown
 * @param {boolean} isSelected
 */
export function choicesInPlace(studio, { id, node, type }, isSelected) {
  const part = () => studio.partAt(id);
  const look =
    { ranking: "rank", selectboxes: "many" }[type?.name ?? ""] ?? (node.options?.multiSelect ? "many" : "one");
  const pasteMany = async () => {
    const pasted = await askText({ title: "Paste choices", label: "One choice a line", lines: 8 }, "Add them");
    return pasted && paste(studio, part(), linesOf(pasted));
  };
  return h(
    "div.fk-choices",
    {},
    listOf(node.choices).map(
      (choice, at) =>
        isObject(choice) &&
        h(
          "div.fk-choice",
          {},
          h("span.mark", { class: look }),
          h("input.in-place", {
            value: show(choice.label ?? choice.value),
            placeholder: "A choice",
            "aria-label": `Choice ${at + 1}`,
            tabindex: isSelected ? undefined : -1,
            "data-focus": `choice:${id}:${at}`,
            onfocus: (/** @type {Event} */ event) => isUntouched(choice) && fieldOf(event).select(),
            onkeydown: (/** @type {KeyboardEvent} */ event) => onKey(studio, part(), at, event),
            oninput: (/** @type {Event} */ event) =>
              studio.change(setChoiceLabel(studio.content, part(), at, fieldOf(event).value, studio.published), {
                typing: `${id}:${at}`,
              }),
            onpaste(/** @type {ClipboardEvent} */ event) {
              const labels = linesOf(event.clipboardData?.getData("text") ?? "");
              if (labels.length > 1) {
                event.preventDefault();
                paste(studio, part(), labels, at + 1);
              }
            },
          }),
          isSelected && icon("×", `Delete choice ${at + 1}`, () => remove(studio, part(), at), { tabindex: -1 }),
        ),
    ),
    node.options?.other && h("div.fk-choice.muted", {}, h("span.mark", { class: look }), "Other"),
    node.options?.dynamic && h("small", {}, "More choices are added as the form is filled in."),
    isSelected &&
      h(
        "div.row",
        {},
        button("Add a choice", () => add(studio, part(), [""], listOf(node.choices).length)),
        button("Paste many", pasteMany),
      ),
  );
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {number} at
 */
async function changeValue(studio, part, at) {
  const old = part.node.choices[at].value;
  const typed = await askText(
    {
      title: "Change the stored value",
      label: "Value",
      value: show(old),
      hint: "Conditions and formulas that test for it are updated. Answers that are already stored keep the old value.",
      refuse: (value) =>
        value !== show(old) &&
        choicesOf(part).some((choice) => show(choice.value) === value) &&
        "Another choice has this value.",
    },
    "Change",
  );
  if (typed && typed !== show(old)) {
    studio.change(renameChoice(studio.content, part, at, String(toNumber(typed)) === typed ? toNumber(typed) : typed));
  }
}

/**
 * The settings of each choice, in the panel.
 * @param {Studio} studio
 * @param {Part} part
 */
export function choiceSettings(studio, part) {
  return listOf(part.node.choices).map((choice, at) => {
    const [path, label, name] = [
      [...part.path, "choices", at],
      show(choice?.label || choice?.value),
      `choice:${part.id}:${at}`,
    ];
    const isOpen = studio.open.has(name);
    const toggle = () => {
      studio.open[isOpen ? "delete" : "add"](name);
      studio.show();
    };
    return (
      isObject(choice) &&
      h(
        "div.box.tight",
        {},
        h(
          "div.box-head",
          {},
          h("button.plain", { "aria-expanded": isOpen, onclick: toggle }, label, h("code", {}, show(choice.value))),
          icon("↑", `Move “${label}” up`, () => reorder(studio, part, at, at - 1, `up:${at - 1}`), {
            "data-focus": `up:${at}`,
          }),
          icon("↓", `Move “${label}” down`, () => reorder(studio, part, at, at + 1, `down:${at + 1}`), {
            "data-focus": `down:${at}`,
          }),
        ),
        isOpen && [
          h(
            "div.row",
            {},
            button("Change its value", () => changeValue(studio, part, at)),
            button("Delete it", () => remove(studio, part, at)),
          ),
          (part.node.options?.multiSelect || part.type?.name === "selectboxes") &&
            flag(studio, { path: [...path, "exclusive"], label: "Cannot be chosen with another" }),
          text(studio, { path: [...path, "image"], label: "Picture", hint: "Its address, starting with https://" }),
          condition(studio, part, {
            path: [...path, "enabledWhen"],
            label: "Offer it only when",
            empty: "It is always offered.",
          }),
        ],
      )
    );
  });
}
