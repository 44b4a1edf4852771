// The Languages tab: each text that responders see, beside its translation into one language.
import { button, flag, menu, pickFrom } from "./studio-controls.js";
import { fieldOf, h, memo } from "./studio-dom.js";
import { isObject, listOf, setIn, show } from "./studio-json.js";

/**
 * @import { Studio } from "./studio-state.js"
 * @typedef {{ section: "labels" | "messages", text: string }} Text
 */

const names = new Intl.DisplayNames("en", { type: "language" });

/** The language that is shown, and the texts to which the table is narrowed, if it is. */
const view = { language: "", missing: /** @type {Set<string> | undefined} */ (undefined) };

/** @param {string} tag */
export function languageName(tag) {
  try {
    return names.of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** @param {Studio} studio */
export const languagesOf = ({ content }) => Object.keys(isObject(content.translations) ? content.translations : {});

/**
 * @param {Studio} studio
 * @returns {Text[]}
 */
function textsOf(studio) {
  /** @type {Map<string, Text>} */
  const found = new Map();
  for (const { node } of studio.outline.parts) {
    const { confirmationText, placeholder, minLabel, maxLabel } = node.options ?? {};
    const labels = [
      node.label,
      node.help,
      node.closedMessage,
      confirmationText,
      placeholder,
      minLabel,
      maxLabel,
      ...listOf(node.choices).map((choice) => choice?.label ?? choice?.value),
    ];
    const messages = Object.values(node.validation ?? {})
      .flat()
      .map((rule) => rule?.message);
    for (const [section, texts] of /** @type {const} */ ([
      ["labels", labels],
      ["messages", messages],
    ])) {
      texts
        .filter((text) => typeof text === "string" && text.trim())
        .forEach((text) => found.set(section + text, { section, text }));
    }
  }

  return [...found.values()];
}

/**
 * @param {Studio} studio
 * @param {string} language
 * @param {Text} source
 */
function rowView(studio, language, { section, text }) {
  const path = ["translations", language, section, text];
  const value = studio.get(path);
  return memo([language, section, text, value], () =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, text),
      h(
        "td",
        {},
        h("textarea.fk-input", {
          rows: 1,
          lang: language,
          dir: "auto",
          value: show(value),
          "aria-label": `“${text}” in ${languageName(language)}`,
          oninput: (/** @type {Event} */ event) => studio.set(path, fieldOf(event).value || undefined),
        }),
      ),
      h("td.end", {}, !value && h("span.badge.fk-warning", {}, "Missing")),
    ),
  );
}

/** @param {Studio} studio */
export function translationsView(studio) {
  const [languages, texts] = [languagesOf(studio), textsOf(studio)];
  const language = languages.includes(view.language) ? view.language : languages[0];
  const missingIn = (/** @type {string} */ tag) =>
    texts.filter(({ section, text }) => !studio.get(["translations", tag, section, text]));
  const own = studio.content.language ?? "en";
  const pick = (/** @type {string} */ tag) => {
    Object.assign(view, { language: tag, missing: undefined });
    studio.change(languages.includes(tag) ? studio.content : setIn(studio.content, ["translations", tag], {}), {
      focus: "language",
    });
  };

  // The rows stay while they are filled in, so that none vanishes under the caret.
  const narrow = (/** @type {boolean} */ isOn) => {
    view.missing = isOn ? new Set(missingIn(language).map(({ text }) => text)) : undefined;
    studio.show();
  };
  const adder = pickFrom(
    "Add a language…",
    studio.setup.languages
      .filter((tag) => tag !== own && !languages.includes(tag))
      .map((tag) => [tag, languageName(tag)]),
    pick,
  );
  if (!language) {
    return h(
      "div.settings",
      {},
      h(
        "div.panel.empty.stack",
        {},
        h("h2", {}, "This form is in one language"),
        h(
          "p.muted",
          {},
          "Add another, and responders see it when their browser asks for it. Buttons and built-in messages are translated already.",
        ),
        h("div", {}, adder),
      ),
    );
  }

  const label = (/** @type {string} */ tag) => `${languageName(tag)}: ${missingIn(tag).length || "none"} missing`;
  return h(
    "div.settings",
    {},
    h(
      "div.row",
      {},
      menu(
        languages.map((tag) => [tag, label(tag)]),
        language,
        pick,
        { "aria-label": "Language", "data-focus": "language", class: "fitted" },
      ),
      adder,
      flag(studio, { path: [], label: "Only what is missing", value: Boolean(view.missing), set: narrow }),
      button(
        `Remove ${languageName(language)}`,
        () => studio.change(setIn(studio.content, ["translations", language], undefined)),
        { class: "last" },
      ),
    ),
    h(
      "div.panel.flush",
      {},
      h(
        "table.texts",
        {},
        h(
          "thead",
          {},
          h(
            "tr",
            {},
            h("th", {}, languageName(own)),
            h("th", {}, languageName(language)),
            h("th", {}, h("span.fk-unseen", {}, "State")),
          ),
        ),
        h(
          "tbody",
          {},
          texts.filter(({ text }) => view.missing?.has(text) ?? true).map((text) => rowView(studio, language, text)),
        ),
      ),
    ),
  );
}
