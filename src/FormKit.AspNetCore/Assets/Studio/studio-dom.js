// Describes a page as plain objects, and changes only what differs. So focus, the caret and scrolling stay put.

/**
 * @typedef {Record<string, any>} Props Attributes, and handlers whose names start with "on".
 * @typedef {{ tag: string, props: Props, children: View[], deps?: unknown[], build?: () => View }} View
 * @typedef {View | string | number | false | null | undefined} Child
 */

const LIVE = ["value", "checked"];

/** @type {WeakMap<Element, View[]>} */
const shown = new WeakMap();

/**
 * @param {string} name A tag, with any classes after dots.
 * @param {Props} props
 * @param {...(Child | Child[] | Child[][])} children
 * @returns {View}
 */
export function h(name, props, ...children) {
  const [tag, ...classes] = name.split(".");
  const className = [...classes, props.class].filter(Boolean).join(" ");
  return { tag, props: { ...props, class: className || undefined }, children: toViews(children) };
}

/**
 * A view that is built again only when one of its dependencies is another object than last time.
 * @param {unknown[]} deps
 * @param {() => View} build
 * @returns {View}
 */
export const memo = (deps, build) => ({ tag: "", props: {}, children: [], deps, build });

/**
 * @param {Element} parent
 * @param {Child | Child[]} content
 * @param {boolean} force Whether to overwrite the field that is being typed in too, as undoing must.
 */
export function render(parent, content, force = false) {
  const views = toViews([content]);
  patchChildren(parent, shown.get(parent) ?? [], views, force);
  shown.set(parent, views);
}

/**
 * @param {(Child | Child[] | Child[][])[]} children
 * @returns {View[]}
 */
function toViews(children) {
  // What is left out still takes a place, so that its neighbours keep theirs when it appears.
  return children
    .flat(2)
    .map((child) =>
      child && typeof child === "object"
        ? child
        : { tag: "#text", props: { text: child || child === 0 ? String(child) : "" }, children: [] },
    );
}

/**
 * @param {Node} parent
 * @param {View[]} before
 * @param {View[]} after
 * @param {boolean} force
 */
function patchChildren(parent, before, after, force) {
  const nodes = [...parent.childNodes];
  nodes.slice(Math.min(before.length, after.length)).forEach((node) => node.remove());
  after.forEach((view, at) => {
    const old = before[at];
    if (view.build) {
      const isSame = !force && view.deps?.every((one, index) => old?.deps?.[index] === one);
      Object.assign(view, isSame ? old : view.build(), { deps: view.deps, build: undefined });
      if (isSame) {
        return;
      }
    }

    if (old?.tag === view.tag && old.props.key === view.props.key) {
      patch(nodes[at], old, view, force);
      return;
    }

    const node = view.tag === "#text" ? document.createTextNode("") : document.createElement(view.tag);
    patch(node, { tag: view.tag, props: {}, children: [] }, view, true);
    if (old) {
      nodes[at].replaceWith(node);
    } else {
      parent.appendChild(node);
    }
  });
}

/**
 * @param {Node} node
 * @param {View} old
 * @param {View} view
 * @param {boolean} force
 */
function patch(node, old, view, force) {
  if (!(node instanceof Element)) {
    if (view.props.text !== old.props.text) {
      node.nodeValue = view.props.text;
    }

    return;
  }

  for (const name of Object.keys({ ...old.props, ...view.props })) {
    const value = view.props[name];
    if (name.startsWith("on")) {
      Reflect.set(node, name, value ?? null);
    } else if (value === old.props[name] || name === "key" || LIVE.includes(name)) {
      continue;
    } else if (value === undefined || (value === false && !name.startsWith("aria-"))) {
      node.removeAttribute(name);
    } else {
      node.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : String(value));
    }
  }

  if (!view.props["data-own"]) {
    patchChildren(node, old.children, view.children, force);
  }

  const isTyping = !force && node === document.activeElement && node.matches("textarea, input:not([type=checkbox])");
  for (const name of LIVE.filter(
    (one) => one in view.props && !isTyping && Reflect.get(node, one) !== view.props[one],
  )) {
    Reflect.set(node, name, view.props[name]);
  }
}

/**
 * The field that an event came from.
 * @param {Event} event
 */
export const fieldOf = (event) => /** @type {HTMLInputElement} */ (event.currentTarget);

/** @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
