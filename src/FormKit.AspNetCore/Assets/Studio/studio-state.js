// What the builder holds: the content, its history, what is selected, and the server's problems with it.
import { getIn, setIn } from "./studio-json.js";
import { isBuildable, outlineOf } from "./studio-model.js";
import { call } from "./studio-server.js";

/**
 * @import { Json, Path } from "./studio-json.js"
 * @import { Part, Type } from "./studio-model.js"
 * @import { Problem } from "./studio-server.js"
 *
 * @typedef {object} Setup What the server tells the builder as it opens.
 * @property {string} name
 * @property {string} variant
 * @property {{ flowContent: Json, version: number, basedOn?: number }} [draft]
 * @property {{ flowContent: Json, number: number }} [published]
 * @property {Type[]} types
 * @property {string[]} validators
 * @property {string[]} emailTemplates
 * @property {string[]} languages
 * @property {Record<string, string | undefined>} links
 */

const CHECK_PAUSE = 350;
const LONGEST_HISTORY = 500;

export class Studio {
  /** @type {{ content: Json, selected: string }[]} */
  past = [];

  /** @type {{ content: Json, selected: string }[]} */
  future = [];

  /** @type {Problem[]} */
  problems = [];

  /** @type {Map<string, Problem[]>} The problems by the id of the innermost part that has them. */
  problemsOf = new Map();

  /** @type {Set<string>} The ids of the folds that are open. */
  open = new Set();

  tab = "build";
  selected = "";
  status = "";
  announcement = "";

  /** @type {(force?: boolean) => void} */
  show = () => {};

  onChange = () => {};

  #typing = "";
  #timer = 0;

  /**
   * @param {string} root The dashboard's address.
   * @param {Setup} setup
   */
  constructor(root, setup) {
    this.root = root;
    this.setup = setup;
    this.content = (setup.draft ?? setup.published)?.flowContent;
    this.tab = isBuildable(this.content) ? "build" : "json";
    this.selected = this.outline.parts.find((part) => part.kind === "step")?.id ?? "";
  }

  get outline() {
    return outlineOf(isBuildable(this.content) ? this.content : { groups: [] });
  }

  get part() {
    return (
      this.outline.byId.get(this.selected) ??
      this.outline.parts.find((part) => part.kind === "step") ??
      this.outline.form
    );
  }

  get published() {
    const content = this.setup.published?.flowContent;
    return isBuildable(content) ? content : undefined;
  }

  /**
   * The address of something that belongs to this flow.
   * @param {string} before
   * @param {string} tail
   */
  url(before, tail) {
    const { name, variant } = this.setup;
    return `${this.root}${before}/flows/${encodeURIComponent(name)}${tail}?variant=${encodeURIComponent(variant)}`;
  }

  /** @param {Path} path */
  get = (path) => getIn(this.content, path);

  /**
   * @param {Path} path
   * @param {Json} value
   */
  set = (path, value) => this.change(setIn(this.content, path, value), { typing: path.join(".") });

  /**
   * @param {Json} content
   * @param {{ typing?: string, select?: Path, say?: string, focus?: string }} how What is typed into one field is undone at once.
   */
  change(content, { typing = "", select, say, focus } = {}) {
    if (content !== this.content) {
      if (
        !typing ||
        typing !== this.#typing ||
        !document.activeElement?.matches("textarea, input:not([type=checkbox])")
      ) {
        this.past = [...this.past.slice(-LONGEST_HISTORY), { content: this.content, selected: this.selected }];
      }

      [this.content, this.future, this.#typing] = [content, [], typing];
      this.#changed();
    }

    [this.selected, this.announcement] = [select?.join(".") ?? this.selected, say ?? this.announcement];
    this.show(!typing);
    this.focus(focus);
  }

  /**
   * @param {Part} part
   * @param {string} [focus] Where to put the focus: "outline" or "label".
   */
  select(part, focus) {
    [this.selected, this.#typing] = [part.id, ""];
    this.show();
    this.focus(focus && `${focus}:${part.id}`);
    for (const region of ["outline", "card"]) {
      document.querySelector(`[data-focus="${region}:${part.id}"]`)?.scrollIntoView({ block: "nearest" });
    }
  }

  /** @param {string} [name] The `data-focus` of a control. */
  focus(name) {
    const control = name && document.querySelector(`[data-focus="${CSS.escape(name)}"]`);
    if (control instanceof HTMLElement) {
      control.focus();
    }
  }

  /** @param {"past" | "future"} from */
  travel(from) {
    const state = this[from].pop();
    if (!state) {
      return;
    }

    const wasInOutline = document.activeElement?.matches("[role=treeitem]");
    this[from === "past" ? "future" : "past"].push({ content: this.content, selected: this.selected });
    Object.assign(this, state, { announcement: from === "past" ? "Undone." : "Redone." });
    this.#typing = "";
    this.#changed();
    this.show(true);
    this.focus(wasInOutline || document.activeElement === document.body ? `outline:${this.part.id}` : undefined);
  }

  /**
   * The problems at a place, or inside it.
   * @param {Path} path
   */
  problemsAt(path) {
    const place = `${path.join(".")}.`;
    return this.problems.filter((problem) => `${problem.place}.`.startsWith(place));
  }

  async check() {
    const { content } = this;
    const reply = await call(`${this.root}/actions/post/flow-checks`, { flowContent: content });
    if (reply.status === 0 || content !== this.content) {
      return;
    }

    this.problems = reply.problems;
    this.problemsOf = Map.groupBy(reply.problems, (problem) => this.partAt(problem.place ?? "").id);
    this.show();
  }

  /**
   * The innermost part at a problem's place.
   * @param {string} place
   */
  partAt(place) {
    const [steps, { byId, form }] = [place.split("."), this.outline];
    return steps.map((_, at) => byId.get(steps.slice(0, at + 1).join("."))).findLast(Boolean) ?? form;
  }

  #changed() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.check(), CHECK_PAUSE);
    this.onChange();
  }
}
