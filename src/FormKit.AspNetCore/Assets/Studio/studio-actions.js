// What the outline, the canvas and the panel can do to the selected part.
import { askText, confirmBreaking } from "./studio-dialogs.js";
import { after, changeType, complete, duplicate, endOf, isRow, nudge, remove } from "./studio-edits.js";
import { insertIn, setIn } from "./studio-json.js";
import { outlineOf, titleOf } from "./studio-model.js";
import { keysIn, publishedAs, renameKey } from "./studio-naming.js";
import { pickType } from "./studio-palette.js";
import { brokenUses } from "./studio-dependents.js";

/**
 * @import { Edit } from "./studio-edits.js"
 * @import { Json } from "./studio-json.js"
 * @import { Part, Type } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

/** @param {Studio} studio */
export const takenKeys = (studio) => new Set([...keysIn(studio.content), ...keysIn(studio.published)]);

/**
 * @param {Studio} studio
 * @param {Edit} edit
 * @param {string} say
 * @param {string} [focus]
 */
function apply(studio, { content, path }, say, focus) {
  studio.change(content, { select: path, say });
  studio.select(studio.part, focus);
}

/**
 * Adds a question after the given one, or at the end of the given step or container.
 * @param {Studio} studio
 * @param {Part} part
 */
export async function addQuestion(studio, part, inside = part.kind === "step") {
  const picked = await pickType();
  const owner =
    part.kind === "group" || part.kind === "form"
      ? studio.outline.parts.findLast((one) => one.kind === "step" && one.id.startsWith(part.id))
      : part;
  if (picked && owner) {
    const path = inside || owner !== part ? endOf(owner) : after((isRow(owner) && owner.parent) || owner);
    const node = complete(
      { type: picked.type.name, ...(picked.type.name !== "divider" && { label: "" }), ...picked.start },
      picked.type,
      takenKeys(studio),
    );
    apply(
      studio,
      { content: insertIn(studio.content, path, node), path },
      `${picked.title} added.`,
      picked.type.name === "divider" ? "outline" : "label",
    );
  }
}

/**
 * Adds a step after the selected one.
 * @param {Studio} studio
 * @param {Json} step
 */
export function addStep(studio, step = { label: "", questions: [] }) {
  const last =
    studio.part.step ??
    studio.outline.parts.findLast((part) => part.kind === "step" && part.id.startsWith(studio.part.id));
  const group = last?.parent ?? (studio.part.kind === "group" ? studio.part : studio.outline.form.children.at(-1));

  // An ending cannot repeat, so after a repeating group it gets a group of its own.
  const needsGroup = !group || (step.terminal && group.node.repeat);
  const place = group ? after(group) : ["groups", 0];
  const path = needsGroup ? [...place, "steps", 0] : (last && after(last)) || endOf(group);
  const content = needsGroup
    ? insertIn(studio.content, place, { label: "", steps: [step] })
    : insertIn(studio.content, path, step);
  apply(studio, { content, path }, "Step added.", "label");
}

/** @param {Studio} studio */
export const addEnding = (studio) =>
  addStep(studio, {
    label: "Thank you",
    terminal: true,
    questions: [{ type: "informational", label: "We have your answers." }],
  });

/**
 * @param {Studio} studio
 * @param {Edit | undefined} edit
 * @param {string} [focus]
 */
export async function applyMove(studio, edit, focus) {
  if (edit && (await confirmBreaking("Move it", brokenUses(studio.content, edit.content)))) {
    const moved = outlineOf(edit.content).byId.get(edit.path.join("."));
    const where =
      moved?.parent &&
      `${Number(edit.path.at(-1)) + 1} of ${moved.parent.children.length} in “${titleOf(moved.parent)}”`;
    apply(studio, edit, `Moved to place ${where}.`, focus);
  }
}

/**
 * @param {Studio} studio
 * @param {1 | -1} direction
 * @param {string} [focus]
 */
export const nudgeSelected = (studio, direction, focus) =>
  applyMove(studio, nudge(studio.content, studio.part, direction), focus);

/** @param {Studio} studio */
export const duplicateSelected = (studio) =>
  apply(studio, duplicate(studio.content, studio.part, studio.published), "Duplicated.", "outline");

/** @param {Studio} studio */
export async function removeSelected(studio) {
  const edit = remove(studio.content, studio.part);
  if (await confirmBreaking("Delete it", brokenUses(studio.content, edit.content))) {
    apply(studio, edit, `“${titleOf(studio.part)}” is deleted. Undo brings it back.`, "outline");
  }
}

/**
 * @param {Studio} studio
 * @param {Type} type
 */
export async function changeSelectedType(studio, type) {
  const { content } = changeType(studio.content, studio.part, type);
  const agreed = await confirmBreaking("Change it", brokenUses(studio.content, content));
  studio.change(agreed ? content : studio.content, { say: agreed ? `Changed to ${type.title}.` : "" });
}

/**
 * @param {Studio} studio
 * @param {Part} part
 */
export async function rename(studio, part) {
  const key = await askText(
    {
      title: "Rename the key",
      label: "Key",
      value: part.key,
      hint: publishedAs(studio.published, part)
        ? "This key is published. Earlier answers stay under the old key, and webhook receivers get the new one. Conditions, formulas and texts are updated."
        : "Conditions, formulas and texts that use it are updated.",
      refuse: (text) =>
        /^[^\s.[\]{}|"'$#/][^\s.[\]{}|"']*$/.test(text)
          ? text !== part.key && part.scope.names.has(text) && "Another question or variable has this key."
          : "Use letters, digits and underscores, with no space or dot.",
    },
    "Rename",
  );
  if (key && key !== part.key) {
    studio.change(renameKey(studio.content, part, key), { say: `The key is now ${key}.` });
  }
}

/**
 * Removes something that has no place in the outline, such as a variable.
 * @param {Studio} studio
 * @param {Part} part
 */
export async function removeVariable(studio, part) {
  const content = setIn(studio.content, part.path, undefined);
  if (await confirmBreaking("Delete it", brokenUses(studio.content, content))) {
    studio.change(content, { say: "The variable is deleted.", focus: "add-variable" });
  }
}
