// The outline: every step and question, as a tree that takes one Tab stop.
import { addEnding, addQuestion, addStep, duplicateSelected, nudgeSelected, removeSelected } from "./studio-actions.js";
import { button } from "./studio-controls.js";
import { h, memo } from "./studio-dom.js";
import { dragSource, dropTarget } from "./studio-dragging.js";
import { titleOf } from "./studio-model.js";
import { signOf } from "./studio-palette.js";

/**
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

const DEEPEST_INDENT = 5;

/**
 * @param {Studio} studio
 * @param {Part[]} listed
 * @param {KeyboardEvent} event
 */
function onKey(studio, listed, event) {
  const { part } = studio;
  const at = listed.indexOf(part);
  const go = (/** @type {Part | undefined} */ next) => next && listed.includes(next) && studio.select(next, "outline");

  /** @type {Record<string, () => unknown>} */
  const keys = {
    ArrowUp: () => go(listed[at - 1]),
    ArrowDown: () => go(listed[at + 1]),
    ArrowLeft: () => go(part.parent),
    ArrowRight: () => go(part.children[0]),
    Home: () => go(listed[0]),
    End: () => go(listed.at(-1)),
    Enter: () => studio.select(part, "label"),
    Delete: () => removeSelected(studio),
    Backspace: () => removeSelected(studio),
    "Alt+ArrowUp": () => nudgeSelected(studio, -1, "outline"),
    "Alt+ArrowDown": () => nudgeSelected(studio, 1, "outline"),
    "Control+d": () => duplicateSelected(studio),
  };
  const action = keys[`${event.altKey ? "Alt+" : ""}${event.ctrlKey || event.metaKey ? "Control+" : ""}${event.key}`];
  if (action) {
    event.preventDefault();
    action();
  }
}

/**
 * @param {Studio} studio
 * @param {Part} part
 * @param {number} level
 * @param {boolean} isStop Whether Tab lands on it.
 */
function itemView(studio, part, level, isStop) {
  const { id, node, kind } = part;
  const [title, isSelected, count] = [titleOf(part), part === studio.part, part.parent?.children.length];
  const severities = studio.problemsOf.get(id)?.map((problem) => problem.severity);
  const severity = severities && (severities.includes("error") ? "error" : "warning");
  return memo(
    [
      id,
      title,
      node.type,
      Boolean(node.enabledWhen),
      node.terminal,
      node.repeat,
      level,
      count,
      isSelected,
      isStop,
      severity,
    ],
    () =>
      h(
        "li",
        {
          role: "treeitem",
          class: `${kind} level-${Math.min(level, DEEPEST_INDENT)}`,
          tabindex: isStop ? 0 : -1,
          "data-focus": `outline:${id}`,
          "aria-level": level,
          "aria-posinset": Number(part.path.at(-1)) + 1,
          "aria-setsize": count,
          "aria-selected": isSelected,
          onclick: () => studio.select(studio.partAt(id), "outline"),
          ...dragSource(part),
          ...dropTarget(studio, id),
        },
        kind === "question" && signOf(part.type),
        h("span.title", {}, title),
        part.type && h("span.fk-unseen", {}, `, ${part.type.title}`),
        (node.terminal || node.repeat) && h("span.tag", {}, node.terminal ? "Ending" : "Repeats"),
        node.enabledWhen &&
          h("span.tag", {}, h("span", { "aria-hidden": true }, "If"), h("span.fk-unseen", {}, ", has a condition")),
        severity &&
          h("span.dot", {
            class: `fk-${severity}`,
            role: "img",
            "aria-label": `Has ${severity === "error" ? "an error" : "a warning"}`,
          }),
      ),
  );
}

/** @param {Studio} studio */
export function outlineView(studio) {
  const { form, parts } = studio.outline;

  // One plain group is how every flow begins, and is no concern of its author's.
  const showsGroups =
    form.children.length > 1 || form.children.some(({ node }) => node.repeat || node.enabledWhen || node.label);
  const listed = parts.filter(
    ({ kind }) => kind === "step" || kind === "question" || (kind === "group" && showsGroups),
  );

  /** @type {(part?: Part) => number} */
  const levelOf = (part) =>
    !part || part.kind === "form" || (part.kind === "group" && !showsGroups) ? 0 : 1 + levelOf(part.parent);
  const stop = listed.includes(studio.part) ? studio.part : listed[0];
  return h(
    "section.outline",
    { "aria-label": "Outline" },
    listed.length > 0 &&
      h(
        "ul",
        {
          role: "tree",
          "aria-label": "Steps and questions",
          "aria-describedby": "outline-keys",
          onkeydown: (/** @type {KeyboardEvent} */ event) => onKey(studio, listed, event),
        },
        listed.map((part) => itemView(studio, part, levelOf(part), part === stop)),
      ),
    h(
      "div.adding",
      {},
      button("Add a question", () => addQuestion(studio, studio.part), {
        class: "fk-primary",
        disabled: !parts.some(({ kind }) => kind === "step"),
      }),
      button("Add a step", () => addStep(studio)),
      button("Add an ending", () => addEnding(studio)),
    ),
    h(
      "small.keys",
      { id: "outline-keys" },
      h("kbd", {}, "/"),
      " adds a question. ",
      h("kbd", {}, "Enter"),
      " edits its label. ",
      h("kbd", {}, "Alt"),
      " with ",
      h("kbd", {}, "↑"),
      " or ",
      h("kbd", {}, "↓"),
      " moves it.",
    ),
  );
}
