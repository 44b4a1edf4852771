// The JSON tab.
import { fieldOf, h } from "./studio-dom.js";
import { isObject, parse, stringify } from "./studio-json.js";
import { call } from "./studio-server.js";

/**
 * @import { Json } from "./studio-json.js"
 * @import { Problem } from "./studio-server.js"
 * @import { Studio } from "./studio-state.js"
 */

/** The text, the content that it stands for, and why it could not be taken, if it could not. */
const view = { text: "", content: /** @type {Json} */ (undefined), problems: /** @type {Problem[]} */ ([]) };

addEventListener("beforeunload", (event) => view.problems.length > 0 && event.preventDefault());

/**
 * @param {Studio} studio
 * @param {string} text
 */
async function take(studio, text) {
  view.text = text;
  let reply;
  try {
    const content = parse(text);
    reply = { body: { flowContent: isObject(content) && "groups" in content ? content : undefined }, problems: [] };
  } catch {
    // The server reads comments and trailing commas too, and says where the text is broken.
  }

  reply = reply?.body.flowContent
    ? reply
    : await call(`${studio.root}/actions/post/flow-conversions`, { flowContent: text });
  if (text === view.text) {
    view.content = reply.body.flowContent ?? studio.content;
    view.problems = reply.body.flowContent ? [] : [{ message: "This text is not saved yet." }, ...reply.problems];
    studio.change(view.content, { typing: "json" });
  }
}

/** @param {Studio} studio */
export function sourceView(studio) {
  if (view.content !== studio.content) {
    Object.assign(view, { text: stringify(studio.content, 2), content: studio.content, problems: [] });
  }

  const problems = view.problems.length > 0 ? view.problems : studio.problems;
  return h(
    "div.source",
    {},
    h("textarea.code", {
      "aria-label": "The flow as JSON",
      spellcheck: "false",
      wrap: "off",
      value: view.text,
      oninput: (/** @type {Event} */ event) => take(studio, fieldOf(event).value),
    }),
    h(
      "div",
      { "aria-live": "polite" },
      h(
        "ul.problems",
        { "aria-label": "Problems" },
        problems.length === 0
          ? h("li.good", {}, "No problems.")
          : problems.map(({ place, message, severity = "error" }) =>
              h("li", { class: `fk-${severity}` }, place && h("code", {}, `${place}: `), message),
            ),
      ),
    ),
  );
}
