// Saves the work on the server as it changes. Until the server has it, a copy waits in this browser.
import { ask } from "./studio-dialogs.js";
import { h } from "./studio-dom.js";
import { parse, stringify } from "./studio-json.js";
import { call } from "./studio-server.js";

/** @import { Setup, Studio } from "./studio-state.js" */

const PAUSE = 600;
const RETRY = 3000;
const CONFLICT = 409;

export class Draft {
  /** The text of the last save that got no answer. The server may have it all the same. */
  #unsure = "";
  #timer = 0;
  #saving = Promise.resolve(true);

  /** @param {Studio} studio */
  constructor(studio) {
    const { draft, published } = studio.setup;
    this.studio = studio;
    this.version = draft?.version;
    this.basedOn = draft ? draft.basedOn : published?.number;
    this.saved = studio.content;
    this.key = `formkit-draft:${studio.url("", "")}`;
    studio.status = draft ? "Draft saved" : "Published";
    studio.onChange = () => this.#changed();
    addEventListener("online", () => this.save());
    addEventListener(
      "beforeunload",
      (event) => this.saved !== studio.content && !this.#keep() && event.preventDefault(),
    );
  }

  /** Takes up the work that an earlier visit could not save. */
  recover() {
    try {
      const kept = parse(localStorage.getItem(this.key) ?? "null");
      if (kept && stringify(kept.content) !== stringify(this.saved)) {
        [this.version, this.basedOn, this.#unsure] = [kept.version, kept.basedOn, kept.unsure];
        this.studio.change(kept.content, { say: "The changes that had not been saved are back." });
      }
    } catch {
      // Storage is switched off, or holds something else. The server's draft is then all there is.
    }
  }

  /** Whether the server now has all the work. Saves take turns, since each needs the version that the last one got. */
  save() {
    clearTimeout(this.#timer);
    this.#saving = this.#saving.then(() => this.#send());
    return this.#saving;
  }

  /**
   * Starts again from what the server has.
   * @param {Setup} setup
   */
  reset(setup) {
    const { draft, published } = setup;
    this.studio.setup = setup;
    [this.version, this.basedOn, this.saved] = [
      draft?.version,
      draft ? draft.basedOn : published?.number,
      (draft ?? published)?.flowContent,
    ];
    this.studio.change(this.saved);
    this.#settle();
  }

  #changed() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), PAUSE);
    this.studio.status = this.studio.status.startsWith("Not saved") ? this.studio.status : "Saving…";
    this.#keep();
  }

  #keep() {
    try {
      const { version, basedOn } = this;
      localStorage.setItem(
        this.key,
        stringify({ content: this.studio.content, version, basedOn, unsure: this.#unsure }),
      );
      return true;
    } catch {
      return false;
    }
  }

  #settle() {
    try {
      localStorage.removeItem(this.key);
    } catch {
      // Then nothing was kept there either.
    }

    this.studio.status = this.version ? "Draft saved" : "Published";
    this.studio.show();
    return true;
  }

  /** @returns {Promise<boolean>} */
  async #send() {
    const { studio } = this;
    const { content } = studio;
    if (content === this.saved) {
      return this.#settle();
    }

    const [earlier, body] = [this.#unsure, { flowContent: content, version: this.version, basedOn: this.basedOn }];
    this.#unsure = stringify(content);
    this.#keep();
    const reply = await call(studio.url("/actions/put", "/draft"), body);
    if (reply.ok) {
      [this.version, this.saved, this.#unsure] = [reply.body.version, content, ""];
      return this.#send();
    }

    const latest = reply.status === CONFLICT ? await call(studio.url("", "/build/setup")) : reply;
    if (latest.ok) {
      return this.#reconcile(latest.body, [earlier, this.#unsure]);
    }

    const where = this.#keep() ? "Your changes are kept in this browser." : "Keep this page open.";
    studio.status = `Not saved. ${latest.status === 0 ? "The connection is lost." : latest.problems[0]?.message} ${where}`;
    studio.show();
    this.#timer = setTimeout(() => this.save(), RETRY);
    return false;
  }

  /**
   * @param {Setup} setup What the server has, which is newer than what this page began from.
   * @param {string[]} own What this page has sent without getting an answer.
   */
  async #reconcile(setup, own) {
    const isOwn = setup.draft && own.includes(stringify(setup.draft.flowContent));
    const choice = isOwn
      ? "Keep mine"
      : await ask(
          "Someone else has changed this form",
          h(
            "p",
            {},
            `It was ${setup.draft ? "saved" : "published or discarded"} in another window while you were working. `,
            "If you take that version, Undo brings yours back.",
          ),
          ["Keep mine", "Take theirs"],
        );
    if (choice === "Keep mine" || !(setup.draft ?? setup.published)) {
      [this.studio.setup, this.version] = [setup, setup.draft?.version];
      return this.#send();
    }

    if (choice) {
      this.reset(setup);
    } else {
      this.studio.status = "Not saved. Someone else has changed this form.";
      this.studio.show();
    }

    return false;
  }
}
