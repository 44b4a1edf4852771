// The selected step as responders will see it, with its labels editable in place. The Preview tab runs the real thing.
import { addQuestion, takenKeys } from "./studio-actions.js";
import { choicesInPlace } from "./studio-choices.js";
import { describe } from "./studio-sentences.js";
import { button, faults } from "./studio-controls.js";
import { fieldOf, h, memo } from "./studio-dom.js";
import { dragSource, dropTarget } from "./studio-dragging.js";
import { endOf, isRow } from "./studio-edits.js";
import { insertIn, show } from "./studio-json.js";
import { choicesOf } from "./studio-model.js";
import { setLabel, unique } from "./studio-naming.js";

/**
 * @import { Child, View } from "./studio-dom.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

const MOST_RATINGS = 21;

/** @type {(text: string, look?: string) => View} */
const blank = (text, look) => h("div.fk-input.blank", { class: look }, text);

/** @type {(...labels: string[]) => View} */
const radios = (...labels) =>
  h(
    "div.fk-choices.fk-row",
    {},
    labels.map((label) => h("div.fk-choice", {}, h("span.mark.one", {}), label)),
  );

/** @type {(part: Part) => Child} */
const ends = ({ node }) =>
  h("div.ends", {}, h("span", {}, show(node.options?.minLabel)), h("span", {}, show(node.options?.maxLabel)));

/** @type {Record<string, (part: Part) => Child | Child[]>} A picture of each type's control. */
const PICTURES = {
  textarea: ({ node }) => blank(show(node.options?.placeholder), "tall"),
  number: ({ node }) => blank(show(node.options?.placeholder), "fk-short"),
  date: () => blank("Day, month and year", "fk-short"),
  datetime: () => blank("Date and time", "fk-short"),
  time: () => blank("--:--", "fk-short"),
  boolean: (part) =>
    radios(
      ...(choicesOf(part).length > 0
        ? choicesOf(part).map((choice) => show(choice.label ?? choice.value))
        : ["Yes", "No"]),
    ),
  confirm: ({ node }) =>
    h("div.fk-choice", {}, h("span.mark.many", {}), show(node.options?.confirmationText ?? node.label)),
  address: () =>
    h("div.fk-parts", {}, blank("Street and number", "fk-whole"), blank("Town or city"), blank("Postal code")),
  location: () => h("div.fk-parts", {}, blank("Latitude"), blank("Longitude")),
  file: () => blank("Choose a file", "dashed"),
  image: () => blank("Choose a picture", "dashed"),
  signature: () => blank("Sign here", "tall dashed"),
  json: () => blank("{ }", "tall"),
  computed: ({ node }) => h("code.worked", {}, `= ${show(node.formula)}`),
  slider: (part) => [h("div.track", {}), ends(part)],
  divider: () => h("hr", {}),
  informational: () => null,
  rating(part) {
    const { min = 1, max = 5, style } = part.node.options ?? {};
    const values = Array.from({ length: Math.min(Math.max(max - min + 1, 0) || 0, MOST_RATINGS) }, (_, at) => min + at);
    return [
      h(
        "div.scale-row",
        { class: style === "numbers" ? "numbers" : "stars" },
        values.map((value) => h("span", { "data-value": value })),
      ),
      ends(part),
    ];
  },
};

/**
 * A label that is edited where it stands.
 * @param {Studio} studio
 * @param {Part} part
 * @param {{ look: string, name: string, prompt: string, isSelected: boolean }} how
 */
function labelView(studio, { id, node, type }, { look, name, prompt, isSelected }) {
  return h("textarea.in-place", {
    class: look,
    rows: 1,
    value: show(node.label),
    placeholder: prompt,
    "aria-label": name,
    tabindex: isSelected ? undefined : -1,
    "data-focus": `label:${id}`,
    oninput: (/** @type {Event} */ event) =>
      studio.change(setLabel(studio.content, studio.partAt(id), fieldOf(event).value, studio.published), {
        typing: `label:${id}`,
      }),
    onkeydown(/** @type {KeyboardEvent} */ event) {
      const isDone = event.key === "Enter" && !event.isComposing && !event.shiftKey && type?.name !== "informational";
      if (isDone) {
        event.preventDefault();
        studio.focus(type?.hasChoices && node.choices?.length ? `choice:${id}:0` : `outline:${id}`);
      }
    },
  });
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {boolean} isSelected
 * @returns {Child | Child[]}
 */
function bodyView(studio, part, isSelected) {
  const { type, id, node } = part;
  const inner = () =>
    h(
      "div.fk-fields",
      {},
      part.children.map((child) => cardView(studio, child)),
    );
  if (type?.hasQuestions) {
    return h(
      "div.inner",
      {},
      inner(),
      adder(studio, id, "Add a question inside", isSelected),
      type.name === "list" && h("small", {}, "Responders can add more entries like this one."),
    );
  }

  if (type?.name === "grid") {
    const addRow = () => {
      const path = endOf(studio.partAt(id));
      studio.change(insertIn(studio.content, path, { label: "", schemaKey: unique("question", takenKeys(studio)) }), {
        select: path,
        focus: `label:${path.join(".")}`,
      });
    };
    return [
      choicesInPlace(studio, part, isSelected),
      h("div.inner", {}, inner(), isSelected && h("div", {}, button("Add a row", addRow))),
    ];
  }

  if (type?.hasChoices) {
    return isRow(part) && !node.choices ? null : choicesInPlace(studio, part, isSelected);
  }

  const picture = PICTURES[type?.name ?? ""] ?? (() => blank(show(node.options?.placeholder)));
  return h("div.picture", { "aria-hidden": true }, picture(part));
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @returns {View}
 */
function cardView(studio, part) {
  const { id, node, type } = part;
  const isSelected = part === studio.part;
  const holdsSelected = studio.selected.startsWith(`${id}.`) && studio.selected;
  const problems = studio.problemsOf.get(id) ?? [];
  const when = node.enabledWhen && describe(studio, part, node.enabledWhen);
  const pick = (/** @type {Event} */ event) => {
    const isOwn = /** @type {Element} */ (event.target).closest(".card") === event.currentTarget;
    return isOwn && studio.selected !== id && studio.select(studio.partAt(id));
  };

  // A container shows its questions' conditions and problems too, and those follow from other parts of the flow.
  const inside = part.children.length > 0 && [studio.content, studio.problems];
  return memo(
    [id, node, isSelected, holdsSelected, when, problems.map((one) => one.message).join(), ...(inside || [])],
    () =>
      h(
        "div.card",
        { class: isSelected && "selected", "data-focus": `card:${id}`, onclick: pick, ...dropTarget(studio, id) },
        h("span.grip", { "aria-hidden": true, title: "Drag to move", ...dragSource(part) }),
        when && h("span.when", {}, `Only if ${when}`),
        type?.name !== "divider" &&
          h(
            "div.heading",
            {},
            labelView(studio, part, {
              look: type?.name === "informational" ? "prose" : "fk-label",
              name: "Label",
              isSelected,
              prompt: type?.hasAnswer && !type.hasQuestions ? "Type your question" : "Type a heading or a text",
            }),
            node.optional && h("span.fk-optional", {}, "(optional)"),
          ),
        node.help && h("p.fk-help", {}, show(node.help)),
        bodyView(studio, part, isSelected),
        faults(problems),
      ),
  );
}

/**
 * @param {Studio} studio
 * @param {string} id
 * @param {string} label
 * @param {boolean} isStop
 */
const adder = (studio, id, label, isStop) =>
  h(
    "button.adder",
    { tabindex: isStop ? undefined : -1, onclick: () => addQuestion(studio, studio.partAt(id), true) },
    label,
  );

/** @param {Studio} studio */
export function canvasView(studio) {
  const { part, outline, content } = studio;
  const step = part.step ?? part.children[0];
  const steps = outline.parts.filter((one) => one.kind === "step");
  const when = step?.node.enabledWhen && describe(studio, step, step.node.enabledWhen);
  return h(
    "section.canvas",
    { "aria-label": "The form" },
    step?.kind !== "step"
      ? h(
          "div.empty",
          {},
          h("h2", {}, "There is no step here yet"),
          h("p.muted", {}, "Add a step, and then its questions."),
        )
      : h(
          "div.sheet",
          { key: step.id, "data-fk-accent": show(content.theme?.accent).slice(1) },
          typeof content.theme?.logo === "string" &&
            /^(?:https:|data:image|\/)/.test(content.theme.logo) &&
            h("img.fk-logo", { src: content.theme.logo, alt: "" }),
          h("p.fk-title", {}, show(content.label)),
          h(
            "div.fk-card",
            { class: step === part && "selected" },
            h(
              "div.step-head",
              { "data-focus": `card:${step.id}`, onclick: () => studio.selected !== step.id && studio.select(step) },
              h("small", {}, `Step ${steps.indexOf(step) + 1} of ${steps.length}`),
              when && h("span.when", {}, `Only if ${when}`),
              labelView(studio, step, {
                look: "fk-heading",
                name: "The step's heading",
                prompt: show(step.parent?.node.label) || "Give this step a heading",
                isSelected: step === part,
              }),
            ),
            h(
              "div.fk-fields",
              {},
              step.children.map((child) => cardView(studio, child)),
            ),
            adder(
              studio,
              step.id,
              step.children.length > 0 ? "Add a question here, or type /" : "Add this step's first question, or type /",
              true,
            ),
          ),
        ),
  );
}
