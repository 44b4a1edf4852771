// Modal dialogs. The browser keeps the focus inside one, closes it on Escape, and gives the focus back afterwards.
import { h, render } from "./studio-dom.js";

/** @import { Child } from "./studio-dom.js" */

const MOST_LISTED = 8;

/**
 * Opens a dialog, and gives the text that it was closed with. That is empty after Escape.
 * @param {string} title
 * @param {(close: (result?: string) => void, update: () => void) => Child | Child[]} build
 * @param {string} look
 * @returns {Promise<string>}
 */
export function open(title, build, look = "") {
  const dialog = document.body.appendChild(
    Object.assign(document.createElement("dialog"), { className: `studio-dialog ${look}`, ariaLabel: title }),
  );
  return new Promise((resolve) => {
    const close = (result = "") => {
      dialog.close();
      dialog.remove();
      resolve(result);
    };
    const update = () => render(dialog, [h("h2", {}, title), build(close, update)].flat());
    dialog.oncancel = () => close();
    update();
    dialog.showModal();
  });
}

/**
 * Asks a question, and gives the name of the button that was pressed. The last button is the main one.
 * @param {string} title
 * @param {Child | Child[]} body
 * @param {string[]} buttons
 */
export const ask = (title, body, buttons) =>
  open(title, (close) => [
    h("div.stack", {}, body),
    h(
      "div.buttons",
      {},
      buttons.map((name, at) =>
        h("button.fk-button", { class: at === buttons.length - 1 && "fk-primary", onclick: () => close(name) }, name),
      ),
    ),
  ]);

/**
 * Asks before a change that would break something. With nothing to break, it does not ask.
 * @param {string} verb
 * @param {string[]} broken
 */
export async function confirmBreaking(verb, broken) {
  const more = broken.length - MOST_LISTED;
  return (
    broken.length === 0 ||
    verb ===
      (await ask(
        "Other parts depend on this",
        [
          h(
            "ul",
            {},
            broken.slice(0, MOST_LISTED).map((use) => h("li", {}, use)),
            more > 0 && h("li", {}, `And ${more} more.`),
          ),
          h("p.muted", {}, "If you go on, change these before you publish."),
        ],
        ["Cancel", verb],
      ))
  );
}

/**
 * Asks for a text. Undefined where the dialog was cancelled.
 * @param {{ title: string, label: string, hint?: string, value?: string, lines?: number, refuse?: (text: string) => string | false }} prompt
 * @param {string} button
 */
export async function askText({ title, label, hint, value = "", lines, refuse }, button) {
  let [text, fault] = [value, ""];
  const result = await open(title, (close, update) =>
    h(
      "form.stack",
      {
        onsubmit(/** @type {Event} */ event) {
          event.preventDefault();
          fault = refuse?.(text.trim()) || "";
          return fault ? update() : close(button);
        },
      },
      hint && h("p", {}, hint),
      h(
        "label.control",
        {},
        h("span", {}, label),
        h(`${lines ? "textarea" : "input"}.fk-input`, {
          value: text,
          rows: lines,
          required: true,
          oninput: (/** @type {Event} */ event) => {
            text = /** @type {HTMLInputElement} */ (event.target).value;
          },
        }),
      ),
      h("p.fault.fk-error", { role: "alert" }, fault),
      h(
        "div.buttons",
        {},
        h("button.fk-button", { type: "button", onclick: () => close() }, "Cancel"),
        h("button.fk-button.fk-primary", {}, button),
      ),
    ),
  );
  return result ? text.trim() : undefined;
}
