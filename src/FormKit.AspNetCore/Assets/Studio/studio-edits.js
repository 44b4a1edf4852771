// The changes to a flow's outline. Each gives new content, and the path of the part to select in it.
import { getIn, insertIn, listOf, setIn, show } from "./studio-json.js";
import { childPath, outlineOf, types } from "./studio-model.js";
import { keysIn, makeChoices, renameKey, slug, unique } from "./studio-naming.js";

/**
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part, Type } from "./studio-model.js"
 * @typedef {{ content: Json, path: Path }} Edit
 */

const TEXTS = ["text", "textarea", "email", "phone", "url"];

/** @param {Part} part */
export const isRow = (part) => part.parent?.type?.name === "grid";

/** @param {Part} part */
export const after = (part) => [...part.path.slice(0, -1), Number(part.path.at(-1)) + 1];

/**
 * The place after the last child of a step or a container.
 * @param {Part} part
 */
export const endOf = (part) => [...(childPath(part) ?? []), part.children.length];

/**
 * Gives a question what its type needs to be valid.
 * @param {Json} node
 * @param {Type} type
 * @param {Set<unknown>} taken The keys in use, to which new ones are added.
 * @returns {Json}
 */
export function complete(node, type, taken) {
  /** @type {(label: string) => string} */
  const keyFor = (label) => [...taken.add(unique(slug(label, "question"), taken))].map(String).at(-1) ?? "";
  const hasRows = node.subQuestions ?? node.options?.subQuestions;
  return {
    ...node,
    ...(type.hasAnswer && !node.schemaKey && { schemaKey: keyFor(show(node.label)) }),
    ...(type.hasChoices &&
      !node.choices &&
      !node.options?.dynamic && { choices: makeChoices(["Choice 1", "Choice 2"]) }),
    ...(type.hasQuestions && !node.questions && { questions: [] }),
    ...(type.name === "computed" && !node.formula && { formula: "0" }),
    ...(type.name === "password" && { virtual: node.virtual ?? true }),
    ...(type.name === "grid" &&
      !hasRows && { subQuestions: ["Row 1", "Row 2"].map((label) => ({ label, schemaKey: keyFor(label) })) }),
  };
}

/**
 * @param {Json} content
 * @param {Part} part
 * @param {Type} type
 * @returns {Edit}
 */
export function changeType(content, part, type) {
  /** @type {(owner: Json, all: string[], fitting: string[]) => Json} */
  const fit = (owner, all, fitting) => {
    const kept = Object.entries(owner ?? {}).filter(([name]) => fitting.includes(name) || !all.includes(name));
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  };
  const { node } = part;
  const isAlike = [type, part.type].every((one) => TEXTS.includes(one?.name ?? ""));
  const lost = [
    !type.hasAnswer && ["schemaKey", "optional", "requiredWhen", "readOnly", "virtual", "validators"],
    !type.hasChoices && ["choices"],
    !type.hasQuestions && ["questions"],
    !isAlike && ["default", "initial", "formula"],
    type.name !== "grid" && ["subQuestions"],
  ].flat();

  // A list's bounds count items, so they mean nothing to a rating or a slider, nor theirs to it.
  const options = type.options.filter(
    (name) => !["min", "max"].includes(name) || ![type, part.type].some((one) => one?.name === "list"),
  );
  const changed = Object.entries({
    ...node,
    type: type.name,
    label: node.label ?? "",
    options: fit(
      node.options,
      types.flatMap((one) => one.options),
      options,
    ),
    validation: fit(
      node.validation,
      types.flatMap((one) => one.rules),
      type.rules,
    ),
  }).filter(([name, value]) => value !== undefined && !lost.includes(name));
  const result = setIn(content, part.path, complete(Object.fromEntries(changed), type, keysIn(content)));

  // The questions of a container that is none any more come out after it.
  return {
    content: insertIn(result, after(part), ...(type.hasQuestions ? [] : listOf(node.questions))),
    path: part.path,
  };
}

/**
 * Copies a part. The copy's questions get keys of their own, and those that use each other keep doing so.
 * @param {Json} content
 * @param {Part} part
 * @param {Json} published
 * @returns {Edit}
 */
export function duplicate(content, part, published) {
  const taken = new Set([...keysIn(content), ...keysIn(published)]);

  /** @type {(one: Part) => Part[]} */
  const inside = (one) => [one, ...one.children.flatMap(inside)];
  let renamed = content;
  for (const one of inside(part)) {
    const current = outlineOf(renamed).byId.get(one.id);
    if (current?.key && one.scope === part.scope) {
      const key = unique(current.key.replace(/_\d+$/, ""), taken);
      taken.add(key);
      renamed = renameKey(renamed, current, key);
    }

    renamed = setIn(renamed, [...one.path, "id"], undefined);
  }

  return { content: insertIn(content, after(part), getIn(renamed, part.path)), path: after(part) };
}

/**
 * @param {Json} content
 * @param {Part} part
 * @returns {Edit}
 */
export function remove(content, part) {
  const siblings = part.parent?.children ?? [];
  const at = siblings.indexOf(part);
  const next = at + 1 < siblings.length ? part : (siblings[at - 1] ?? part.parent);
  return { content: setIn(content, part.path, undefined), path: next.path };
}

/**
 * @param {Json} content
 * @param {Part} part
 * @param {Path} target The place to put it, as the content is now.
 * @returns {Edit | undefined} Nothing where the place is inside the part itself.
 */
export function move(content, part, target) {
  if (target.join(".").startsWith(`${part.id}.`)) {
    return undefined;
  }

  // Taking the part out brings whatever follows it in the same array one place forward.
  const depth = part.path.length - 1;
  const follows = part.path.every((step, at) => (at < depth ? step === target[at] : step < target[at]));
  const path = follows ? target.with(depth, Number(target[depth]) - 1) : target;
  return { content: insertIn(setIn(content, part.path, undefined), path, part.node), path };
}

/**
 * Moves a part by one place, which may be into or out of a container, or onto another step.
 * @param {Json} content
 * @param {Part} part
 * @param {1 | -1} direction
 * @returns {Edit | undefined}
 */
export function nudge(content, part, direction) {
  const without = setIn(content, part.path, undefined);

  /** @type {(owner: Part) => Path[]} */
  const placesIn = (owner) => {
    const holds = isRow(part)
      ? owner.id === part.parent?.id
      : (owner.kind === part.parent?.kind && owner.kind !== "question") ||
        (part.kind === "question" && (owner.kind === "step" || owner.type?.hasQuestions));
    return [
      ...owner.children.flatMap((child) => [...(holds ? [child.path] : []), ...placesIn(child)]),
      ...(holds ? [endOf(owner)] : []),
    ];
  };
  const places = placesIn(outlineOf(without).form);
  const path = places[places.findIndex((place) => place.join(".") === part.id) + direction];
  return path && { content: insertIn(without, path, part.node), path };
}
