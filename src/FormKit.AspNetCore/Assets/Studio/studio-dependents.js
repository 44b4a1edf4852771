// Says which parts depend on an answer or a choice.
import { isObject, listOf, stringify } from "./studio-json.js";
import { outlineOf, titleOf } from "./studio-model.js";
import { rewrite } from "./studio-references.js";

/**
 * @import { Json } from "./studio-json.js"
 * @import { Part } from "./studio-model.js"
 */

/**
 * Each use of an answer that works, as "user → answer".
 * @param {Json} content
 */
function usesOf(content) {
  /** @type {Map<string, { user: Part, named: Part }>} */
  const uses = new Map();
  rewrite(content, {
    key(named, user, atEnd) {
      const isKnown =
        content.readAhead === true ||
        [user.kind, named.kind].some((kind) => kind === "form" || kind === "variable") ||
        named.order <= user.order ||
        (atEnd && named.step === user.step);
      if (isKnown && named !== user) {
        uses.set(`${nameOf(user)} → ${named.key}`, { user, named });
      }
    },
  });
  return uses;
}

/**
 * What tells a part from the others when it has moved.
 * @param {Part} part
 */
const nameOf = (part) => `${part.kind} ${part.key ?? stringify([part.node.label, part.node.enabledWhen ?? null])}`;

/**
 * Says, in sentences, which uses of an answer a change would break.
 * @param {Json} before
 * @param {Json} after
 */
export function brokenUses(before, after) {
  const [kept, remaining] = [usesOf(after), new Set(outlineOf(after).parts.map(nameOf))];
  return [...usesOf(before)]
    .filter(([use, { user }]) => !kept.has(use) && remaining.has(nameOf(user)))
    .map(([, { user, named }]) => `“${titleOf(user)}” uses the answer to “${titleOf(named)}”.`);
}

/**
 * Says which parts test a question for one of its choices.
 * @param {Json} content
 * @param {(named: Part, value: Json) => boolean} isChoice
 */
export function usersOfChoice(content, isChoice) {
  const marked = outlineOf(
    rewrite(content, { value: (named, value) => (isChoice(named, value) ? "\u0000" : undefined) }),
  );

  /** @type {(part: Part) => string} */
  const own = ({ node }) =>
    stringify(
      isObject(node)
        ? Object.entries(node).filter(([name]) => !/^(?:groups|steps|questions|subQuestions|variables)$/.test(name))
        : listOf([node]),
    );
  return outlineOf(content)
    .parts.filter((part, at) => own(part) !== own(marked.parts[at]))
    .map((part) => `“${titleOf(part)}” uses this choice.`);
}
