// Reordering by dragging, in the outline and on the canvas.
import { applyMove } from "./studio-actions.js";
import { after, endOf, isRow, move } from "./studio-edits.js";

/**
 * @import { Props } from "./studio-dom.js"
 * @import { Part } from "./studio-model.js"
 * @import { Studio } from "./studio-state.js"
 */

let draggedId = "";

/**
 * Where a drop on a part would put the dragged one; nothing where it cannot go there.
 * @param {Part | undefined} dragged
 * @param {Part} part
 * @param {DragEvent} event
 */
function placeFor(dragged, part, event) {
  const { top, height } = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
  const share = (event.clientY - top) / height;
  if (!dragged || part.id === dragged.id || ((isRow(dragged) || isRow(part)) && dragged.parent !== part.parent)) {
    return undefined;
  }

  if (dragged.kind !== part.kind) {
    return dragged.parent?.kind === part.kind || (dragged.kind === "question" && part.kind === "step")
      ? "inside"
      : undefined;
  }

  const side = share < 0.5 ? "before" : "after";
  return part.type?.hasQuestions && share > 0.25 && share < 0.75 ? "inside" : side;
}

/**
 * What makes an element something to drag a part by.
 * @param {Part} part
 * @returns {Props}
 */
export const dragSource = ({ id }) => ({
  draggable: "true",
  ondragstart(/** @type {DragEvent} */ event) {
    event.stopPropagation();
    draggedId = id;
    event.dataTransfer?.setData("application/x-formkit-part", id);
  },
  ondragend() {
    draggedId = "";
  },
});

/**
 * What makes an element somewhere to drop a part.
 * @param {Studio} studio
 * @param {string} id The id of the part that it shows.
 * @returns {Props}
 */
export function dropTarget(studio, id) {
  /** @param {DragEvent} event */
  const judge = (event) => {
    const [dragged, part] = [draggedId && studio.outline.byId.get(draggedId), studio.outline.byId.get(id)];
    const place = part && placeFor(dragged || undefined, part, event);
    /** @type {Element} */ (event.currentTarget).removeAttribute("data-drop");
    if (!place || !dragged || event.type === "dragleave") {
      return;
    }

    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") {
      applyMove(
        studio,
        move(studio.content, dragged, { before: part.path, after: after(part), inside: endOf(part) }[place]),
        "outline",
      );
    } else {
      /** @type {Element} */ (event.currentTarget).setAttribute("data-drop", place);
    }
  };
  return { ondragover: judge, ondragleave: judge, ondrop: judge };
}
