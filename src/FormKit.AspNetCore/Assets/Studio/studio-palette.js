// The palette of question types, which can be clicked through or searched by typing.
import { open } from "./studio-dialogs.js";
import { fieldOf, h } from "./studio-dom.js";
import { types } from "./studio-model.js";

/**
 * @import { Json } from "./studio-json.js"
 * @import { Type } from "./studio-model.js"
 * @typedef {{ type: Type, title: string, start?: Json }} Entry
 */

/** @type {Record<string, { title: string, start?: Json }[]>} Types that people know by the way they are set up. */
const PRESETS = {
  select: [{ title: "Single choice" }, { title: "Multiple choice", start: { options: { multiSelect: true } } }],
  rating: [
    { title: "Rating" },
    {
      title: "Net promoter score",
      start: { options: { min: 0, max: 10, style: "numbers", minLabel: "Not likely", maxLabel: "Very likely" } },
    },
  ],
};

/** @type {Record<string, string>} */
const SIGNS = {
  text: "Aa",
  textarea: "¶",
  password: "∗∗",
  email: "@",
  phone: "☏",
  url: "//",
  number: "12",
  date: "31",
  datetime: "31:",
  time: "◷",
  boolean: "◐",
  confirm: "✓",
  select: "◉",
  selectboxes: "☑",
  ranking: "↕",
  rating: "★",
  slider: "⊸",
  address: "⌂",
  file: "↥",
  image: "▨",
  signature: "✎",
  location: "⌖",
  json: "{}",
  computed: "=",
  informational: "i",
  divider: "—",
  grid: "▦",
  section: "§",
  fieldset: "▣",
  list: "☰",
};

/** @param {Type} [type] */
export const signOf = (type) => h("span.sign", { "aria-hidden": true, "data-sign": SIGNS[type?.name ?? ""] ?? "?" });

/** @returns {Promise<Entry | undefined>} */
export async function pickType() {
  /** @type {Entry[]} */
  const all = types.flatMap((type) =>
    (PRESETS[type.name] ?? [{ title: type.title }]).map((preset) => ({ type, ...preset })),
  );
  let [sought, at] = ["", 0];
  const title = await open(
    "Add a question",
    (close, update) => {
      /** @type {(entry: Entry) => number} */
      const rank = ({ title: name, type }) =>
        [name.toLowerCase().startsWith(sought), `${name} ${type.name}`.toLowerCase().includes(sought)].indexOf(true);
      const found = all.filter((entry) => rank(entry) >= 0).toSorted((one, other) => rank(one) - rank(other));
      const families = Map.groupBy(found, (entry) => (sought ? "Matches" : entry.type.family));
      const listed = [...families.values()].flat();

      /** @param {KeyboardEvent} event */
      const onkeydown = (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
        if (step === undefined || listed.length === 0) {
          return;
        }

        event.preventDefault();
        at = (at + step + listed.length) % listed.length;
        if (step === 0) {
          close(listed[at].title);
        } else {
          update();
          document.getElementById(`type-${at}`)?.scrollIntoView({ block: "nearest" });
        }
      };
      return [
        h("input.fk-input", {
          role: "combobox",
          "aria-label": "Find a type of question",
          placeholder: "Type to find a kind of question",
          autocomplete: "off",
          "aria-controls": "types",
          "aria-expanded": listed.length > 0,
          "aria-activedescendant": listed.length > 0 ? `type-${at}` : undefined,
          onkeydown,
          oninput(/** @type {Event} */ event) {
            [sought, at] = [fieldOf(event).value.trim().toLowerCase(), 0];
            update();
          },
        }),
        h(
          "div.types",
          { id: "types", role: "listbox", "aria-label": "Types of question", hidden: listed.length === 0 },
          [...families].map(([family, entries]) =>
            h(
              "div",
              { role: "group", "aria-label": family },
              h("span.family", { "aria-hidden": true }, family),
              entries.map((entry) =>
                h(
                  "div",
                  {
                    role: "option",
                    id: `type-${listed.indexOf(entry)}`,
                    "aria-selected": entry === listed[at],
                    onclick: () => close(entry.title),
                  },
                  signOf(entry.type),
                  entry.title,
                ),
              ),
            ),
          ),
        ),
        h("p.muted", { role: "status" }, listed.length === 0 && "No type has that name."),
      ];
    },
    "palette",
  );
  return all.find((entry) => entry.title === title);
}
