// Publishing: first the problems or the changes in words, and afterwards the ways to share the form.
import { button } from "./studio-controls.js";
import { ask, open } from "./studio-dialogs.js";
import { fieldOf, h } from "./studio-dom.js";
import { isBuildable, titleOf } from "./studio-model.js";
import { call } from "./studio-server.js";

/**
 * @import { Draft } from "./studio-draft.js"
 * @import { Problem, Reply } from "./studio-server.js"
 * @import { Studio } from "./studio-state.js"
 */

/**
 * Lists problems. Choosing one goes to the part that has it.
 * @param {Studio} studio
 * @param {Problem[]} problems
 */
export async function showProblems(studio, problems, title = "Problems") {
  const partOf = (/** @type {Problem} */ problem) => studio.partAt(problem.place ?? "");
  const chosen = await open(title, (close) => [
    h(
      "ul.problems",
      {},
      problems.map((problem, at) =>
        h(
          "li",
          { class: `fk-${problem.severity ?? "error"}` },
          problem.place && h("button", { onclick: () => close(String(at)) }, titleOf(partOf(problem))),
          problem.message,
        ),
      ),
    ),
    h("div.buttons", {}, h("button.fk-button", { onclick: () => close() }, "Close")),
  ]);
  if (chosen) {
    const part = partOf(problems[Number(chosen)]);
    const tab = part.kind === "form" || part.kind === "variable" ? "settings" : "build";
    studio.tab = isBuildable(studio.content) ? tab : "json";
    studio.select(tab === "build" ? part : studio.part, "outline");
  }
}

/**
 * @param {string} label
 * @param {string} value
 */
function copyable(label, value) {
  /** @param {Event} event */
  const copy = async (event) => {
    const pressed = fieldOf(event);
    pressed.parentElement?.querySelector("input")?.select();
    pressed.textContent =
      (await navigator.clipboard?.writeText(value).then(
        () => "Copied",
        () => "",
      )) || "Press Ctrl+C";
  };
  return h(
    "div.control",
    {},
    h("span.label", {}, label),
    h(
      "div.row.nowrap",
      {},
      h("input.fk-input", { readonly: true, value, "aria-label": label }),
      h(
        "button.fk-button.small",
        { "aria-live": "polite", onclick: copy },
        "Copy",
        h("span.fk-unseen", {}, ` the ${label.toLowerCase()}`),
      ),
    ),
  );
}

/** @param {Studio} studio */
export function share(studio, title = "Share this form") {
  const { links } = studio.setup;
  const next = [
    [links.form, "Open the form"],
    [links.results, "See the results"],
    [links.newEndpoint, "Add a webhook"],
  ];
  return ask(
    title,
    [
      links.form
        ? h(
            "div.sharing",
            {},
            h(
              "div.stack",
              {},
              copyable("Link", links.form),
              copyable("Embed snippet", links.embed ?? ""),
              h("small", {}, links.embedNote),
            ),
            h(
              "a",
              { href: links.qr, download: `${studio.setup.name}.png` },
              h("img", { src: links.qr, alt: "Download the QR code of the link", width: 148, height: 148 }),
            ),
          )
        : h("p", {}, "This host serves no form pages, so the form takes answers through the API."),
      h(
        "p.row",
        {},
        next.map(([href, name]) => href && h("a", { href }, name)),
      ),
    ],
    ["Done"],
  );
}

/**
 * @param {Studio} studio
 * @param {Draft} draft
 * @param {Reply} reply
 */
async function reload(studio, draft, reply) {
  const setup = reply.ok ? await call(studio.url("", "/build/setup")) : reply;
  if (setup.ok) {
    draft.reset(setup.body);
  } else {
    await showProblems(studio, setup.problems, "That did not work");
  }

  return setup.ok;
}

/**
 * @param {Studio} studio
 * @param {Draft} draft
 */
export async function publish(studio, draft) {
  if (!(await draft.save())) {
    await ask("It cannot be published yet", h("p", {}, studio.status), ["Close"]);
    return;
  }

  const review = await call(studio.url("/actions/post", "/changes"), { flowContent: studio.content });
  const errors = review.problems.filter((problem) => problem.severity !== "warning");
  if (errors.length > 0) {
    await showProblems(studio, errors, "Put these right before you publish");
    return;
  }

  /** @type {{ changes: string[], warnings: string[], revision?: number, isLive: boolean }} */
  const { changes, warnings, revision, isLive } = review.body;
  if (changes.length === 0 && isLive) {
    await share(studio, "Nothing has changed since it was published");
    return;
  }

  const isOvertaken = revision !== undefined && revision !== draft.basedOn;
  const cautions = [
    ...(isOvertaken
      ? [
          `Revision ${revision} was published after this draft was begun. The changes above are from that revision, so check that you undo none of it.`,
        ]
      : []),
    ...warnings,
    ...review.problems.map((problem) => `${titleOf(studio.partAt(problem.place ?? ""))}: ${problem.message}`),
  ];
  const answer = await ask(
    revision ? "Publish these changes?" : "Publish this form?",
    [
      h(
        "ul.changes",
        { tabindex: 0, "aria-label": "Changes" },
        changes.map((change) => h("li", {}, change)),
      ),
      cautions.length > 0 &&
        h(
          "ul.problems",
          { "aria-label": "Warnings" },
          cautions.map((warning) => h("li.fk-warning", {}, warning)),
        ),
      revision && h("p.muted", {}, "Responders who have begun finish on the revision that they began."),
    ],
    ["Cancel", "Publish"],
  );
  if (answer === "Publish") {
    const body = { flowContent: studio.content, version: draft.version, revision };
    if (await reload(studio, draft, await call(studio.url("/actions/post", "/draft/publish"), body))) {
      await share(studio, "Your form is published");
    }
  }
}

/**
 * @param {Studio} studio
 * @param {Draft} draft
 */
export function discardButton(studio, draft) {
  const discard = async () => {
    const isNew = !studio.setup.published;
    const text = isNew
      ? "This form was never published, so nothing of it will be left."
      : "The builder goes back to the published form.";
    if (
      (await ask("Discard this draft?", h("p", {}, text), ["Cancel", "Discard"])) === "Discard" &&
      (await draft.save())
    ) {
      const reply = await call(`${studio.url("/actions/delete", "/draft")}&version=${draft.version}`, {});
      await (isNew && reply.ok ? location.assign(`${studio.root}/flows`) : reload(studio, draft, reply));
    }
  };
  return draft.version !== undefined && button("Discard", discard, { "aria-label": "Discard this draft" });
}
