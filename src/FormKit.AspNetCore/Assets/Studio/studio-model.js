// Lists the parts of a flow in order, and finds what a name means where it is used.
import { getIn, isObject, listOf } from "./studio-json.js";

/**
 * @import { Json, Path } from "./studio-json.js"
 *
 * @typedef {object} Type A type of question, as the server describes it.
 * @property {string} name
 * @property {string[]} names All that flows call it.
 * @property {string} title
 * @property {string} family Its heading in the palette.
 * @property {boolean} hasAnswer
 * @property {boolean} hasChoices
 * @property {boolean} hasQuestions
 * @property {string[]} options
 * @property {string[]} rules
 *
 * @typedef {{ names: Map<string, Part>, parent?: Scope }} Scope The names of one object of answers.
 *
 * @typedef {object} Part
 * @property {"form" | "group" | "step" | "question" | "variable"} kind
 * @property {Path} path
 * @property {string} id The path with dots, which is also how the server names a problem's place.
 * @property {Json} node
 * @property {number} order
 * @property {Scope} scope
 * @property {Part[]} children
 * @property {Part} [parent]
 * @property {Part} [step]
 * @property {string} [key]
 * @property {Scope} [inside]
 * @property {Type} [type]
 *
 * @typedef {{ form: Part, parts: Part[], byId: Map<string, Part> }} Outline
 */

/** @type {Type[]} */
export const types = [];

/** @type {WeakMap<object, Outline>} */
const outlines = new WeakMap();

/** @param {string} name */
export const typeNamed = (name) => types.find((type) => type.names.includes(name));

/**
 * Whether content has the outline that the builder can show. Anything else is edited as JSON.
 * @param {Json} content
 */
export function isBuildable(content) {
  /** @type {(items: Json, names: string[]) => boolean} */
  const holds = (items, [name, ...rest]) =>
    Array.isArray(items) && items.every((item) => isObject(item) && (!name || holds(item[name], rest)));
  return isObject(content) && holds(content.groups, ["steps", "questions"]);
}

/**
 * Where a part keeps the parts inside it.
 * @param {Part} part
 * @returns {Path | undefined}
 */
export function childPath({ kind, type, node, path }) {
  if (type?.name === "grid") {
    return node.options?.subQuestions && !node.subQuestions
      ? [...path, "options", "subQuestions"]
      : [...path, "subQuestions"];
  }

  const name = {
    form: "groups",
    group: "steps",
    step: "questions",
    question: type?.hasQuestions && "questions",
    variable: "",
  }[kind];
  return name ? [...path, name] : undefined;
}

/**
 * @param {Json} content
 * @returns {Outline}
 */
export function outlineOf(content) {
  const outline = outlines.get(content) ?? list(content);
  outlines.set(content, outline);
  return outline;
}

/**
 * @param {Json} content
 * @returns {Outline}
 */
function list(content) {
  /** @type {Part[]} */
  const parts = [];

  /** @type {(kind: Part["kind"], path: Path, scope: Scope, parent?: Part) => Part} */
  const add = (kind, path, scope, parent) => {
    const node = getIn(content, path);
    const type = kind === "question" ? typeNamed(node.type ?? "select") : undefined;

    /** @type {Part} */
    const part = { kind, path, id: path.join("."), node, order: parts.length, scope, parent, type, children: [] };
    const key = {
      group: node.repeat?.schemaKey,
      question: type?.hasAnswer !== false && node.schemaKey,
      variable: path[2],
      form: "",
      step: "",
    }[kind];
    parts.push(Object.assign(part, { step: kind === "step" ? part : parent?.step }));
    if (key && typeof key === "string") {
      part.key = key;
      part.inside =
        kind === "group" || type?.hasQuestions
          ? (scope.names.get(key)?.inside ?? { names: new Map(), parent: scope })
          : undefined;
      scope.names.set(key, scope.names.get(key) ?? part);
    }

    const inner = childPath(part);
    const innerKind = kind === "form" ? "group" : kind === "group" && "step";
    listOf(inner && getIn(content, inner)).forEach(
      (child, at) =>
        isObject(child) &&
        part.children.push(add(innerKind || "question", [...(inner ?? []), at], part.inside ?? scope, part)),
    );
    return part;
  };

  const form = add("form", [], { names: new Map() });
  for (const kind of ["external", "calculated", "api", "lookup"]) {
    const defined = getIn(content, ["variables", kind]);
    Object.entries(isObject(defined) ? defined : {}).forEach(
      ([name, definition]) => definition && add("variable", ["variables", kind, name], form.scope, form),
    );
  }

  return { form, parts, byId: new Map(parts.map((part) => [part.id, part])) };
}

/**
 * What people call a part.
 * @param {Part} part
 * @returns {string}
 */
export function titleOf({ kind, node, key, type, parent, path }) {
  const label =
    typeof node.label === "string" &&
    node.label
      .replace(/[*_`#]/g, "")
      .replace(/\s+/g, " ")
      .trim();
  const steps = () => parent?.parent?.children.flatMap((group) => group.children) ?? [];
  const plain = {
    form: () => "The form's settings",
    group: () => `Group ${Number(path[1]) + 1}`,
    step: () => `Step ${steps().findIndex((step) => step.node === node) + 1}`,
    question: () => (type?.hasAnswer ? "Untitled question" : (type?.title ?? "Unknown question")),
    variable: () => key ?? "",
  }[kind];
  return (kind !== "form" && label) || plain();
}

/**
 * The choices that a question offers: its own, or those of its grid.
 * @param {Part} part
 * @returns {Json[]}
 */
export const choicesOf = ({ node, parent }) =>
  listOf(node.choices ?? (parent?.type?.name === "grid" ? parent.node.choices : [])).filter(isObject);

/**
 * The parts that a path such as `kids[0].name` goes through, each with where its key stands in the text.
 * @param {Scope | undefined} scope
 * @param {string} text
 * @param {{ anyCase?: boolean, start?: number, outwards?: boolean }} how
 * @returns {{ part: Part, start: number, end: number }[]}
 */
export function resolve(scope, text, { anyCase = false, start = 0, outwards = true } = {}) {
  // A key may hold dots, so the longest counts.
  const ends = [...text.slice(start).matchAll(/[.[]|$/g)].map((mark) => start + mark.index).reverse();
  for (let at = scope; at; at = outwards ? at.parent : undefined) {
    for (const end of ends) {
      const key = text.slice(start, end);
      const part =
        at.names.get(key) ??
        (anyCase ? [...at.names.values()].find((one) => one.key?.toLowerCase() === key.toLowerCase()) : undefined);
      if (part) {
        const gap = /^(?:\[-?\d+\]|\.\d+)?\./.exec(text.slice(end))?.[0];
        const further = gap ? resolve(part.inside, text, { anyCase, start: end + gap.length, outwards: false }) : [];
        return [{ part, start, end }, ...further];
      }
    }
  }

  return [];
}

/**
 * The answers that a part can use, each with the path that names it there.
 * @param {Outline} outline
 * @param {Part} user
 * @param {boolean} atEnd Whether it is used as its step ends, when that step's answers are known too.
 * @returns {{ name: string, part: Part }[]}
 */
export function answersBefore(outline, user, atEnd = false) {
  const seesAll = user.kind === "form" || user.kind === "variable" || outline.form.node.readAhead === true;

  /** @type {(part: Part, prefix: string) => { name: string, part: Part }[]} */
  const named = (part, prefix) => {
    const isEarlier =
      seesAll || part.kind === "variable" || part.order < user.order || (atEnd && part.step === user.step);
    const holdsUser = `${user.id}.`.startsWith(`${part.id}.`) && !(atEnd && part === user);
    const members = part.type?.name === "fieldset" ? [...(part.inside?.names.values() ?? [])] : [];
    return !isEarlier || holdsUser
      ? []
      : [{ name: prefix + part.key, part }, ...members.flatMap((member) => named(member, `${prefix}${part.key}.`))];
  };

  /** @type {{ name: string, part: Part }[]} */
  const found = [];
  for (let scope = /** @type {Scope | undefined} */ (user.scope); scope; scope = scope.parent) {
    found.unshift(...[...scope.names.values()].flatMap((part) => named(part, "")));
  }

  return found;
}
