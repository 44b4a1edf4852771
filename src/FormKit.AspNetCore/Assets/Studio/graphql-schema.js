// Shows a GraphQL schema one type at a time, with a search over all of its fields.
import { fieldOf, h, render } from "./studio-dom.js";
import { call } from "./studio-server.js";

/**
 * @import { Child } from "./studio-dom.js"
 * @typedef {{ kind: string, name: string, ofType: Reference }} Reference
 * @typedef {{ name: string, description?: string, type?: Reference, args?: Member[], defaultValue?: string }} Member
 * @typedef {{ name: string, description?: string, fields?: Member[], inputFields?: Member[], enumValues?: Member[] }} Type
 */

const MOST_FOUND = 50;
const QUERY = `
  { __schema { queryType { name } mutationType { name } types {
    name description enumValues { name description } inputFields { ...Input }
    fields { name description type { ...Reference } args { ...Input } } } } }
  fragment Input on __InputValue { name description defaultValue type { ...Reference } }
  fragment Reference on __Type { kind name ofType { kind name ofType { kind name ofType { kind name ofType { kind name } } } } }`;

/** @param {Type} type */
const membersOf = (type) => type.fields ?? type.inputFields ?? type.enumValues ?? [];

/**
 * @param {HTMLElement} pane
 * @param {string} url
 */
export async function showSchema(pane, url) {
  const reply = await call(url, { query: QUERY });
  const schema = reply.body.data?.__schema;
  if (!schema) {
    render(pane, h("p", {}, `The schema could not be read. ${(reply.body.errors ?? reply.problems)[0]?.message}`));
    return;
  }

  const types = /** @type {Type[]} */ (schema.types).filter((type) => !type.name.startsWith("__"));
  const roots = { Queries: schema.queryType.name, Mutations: schema.mutationType?.name };
  let [path, search] = [[roots.Queries], ""];

  /** @param {string[]} next */
  function go(next) {
    [path, search] = [next, ""];
    show();
    pane.querySelector("h2")?.focus();
  }

  /** @type {(type: Reference | undefined) => Child[]} */
  function link(type) {
    if (type?.kind === "NON_NULL" || type?.kind === "LIST") {
      return type.kind === "LIST" ? ["[", ...link(type.ofType), "]"] : [...link(type.ofType), "!"];
    }

    return type ? [h("button.type", { type: "button", onclick: () => go([...path, type.name]) }, type.name)] : [];
  }

  /** @type {(member: Member, owner?: string) => Child} */
  const memberView = ({ name, description, type, args = [], defaultValue }, owner) =>
    h(
      "li",
      {},
      h(
        "code",
        {},
        owner && `${owner}.`,
        h("strong", {}, name),
        type && ": ",
        link(type),
        defaultValue && ` = ${defaultValue}`,
      ),
      description && h("small", {}, description),
      args.length > 0 &&
        h(
          "ul",
          {},
          args.map((one) => memberView(one)),
        ),
    );

  function show() {
    const current = types.find((type) => type.name === path.at(-1)) ?? types[0];
    const found = types
      .flatMap((type) => membersOf(type).map((member) => ({ member, owner: type.name })))
      .filter(({ member, owner }) => `${owner}.${member.name}`.toLowerCase().includes(search.toLowerCase()));
    const oninput = (/** @type {Event} */ event) => {
      search = fieldOf(event).value.trim();
      show();
    };

    /** @type {(label: string, next: string[]) => Child} */
    const jump = (label, next) => h("button.fk-button.small", { type: "button", onclick: () => go(next) }, label);
    render(pane, [
      h("input.fk-input", {
        type: "search",
        "aria-label": "Search the schema",
        placeholder: "Search the schema",
        value: search,
        oninput,
      }),
      h(
        "div.row",
        {},
        Object.entries(roots).map(([label, name]) => name && jump(label, [name])),
        path.length > 1 && jump("Back", path.slice(0, -1)),
      ),
      h("h2", { tabindex: -1 }, search ? `${found.length} found` : current.name),
      !search && current.description && h("p.muted", {}, current.description),
      h(
        "ul",
        { key: search || current.name, tabindex: 0, "aria-label": "Fields" },
        search
          ? found.slice(0, MOST_FOUND).map(({ member, owner }) => memberView(member, owner))
          : membersOf(current).map((one) => memberView(one)),
      ),
    ]);
  }

  show();
}
