// The page on which a form is begun: from nothing, from a template, or from a pasted or chosen file.
import { faults } from "./studio-controls.js";
import { ask } from "./studio-dialogs.js";
import { find, h, render } from "./studio-dom.js";
import { call } from "./studio-server.js";

const form = /** @type {HTMLFormElement} */ (find("[data-start]"));
const source = /** @type {HTMLTextAreaElement} */ (form.elements.namedItem("source"));
const file = /** @type {HTMLInputElement} */ (form.elements.namedItem("file"));

// Windows programs often save text as UTF-16, which the file's first two bytes give away.
file.addEventListener("change", async () => {
  const bytes = new Uint8Array((await file.files?.[0]?.arrayBuffer()) ?? new ArrayBuffer(0));
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  source.value = new TextDecoder(encoding).decode(bytes);
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (form.ariaBusy) {
    return;
  }

  const template = /** @type {HTMLButtonElement} */ (event.submitter).value;
  const label = new FormData(form).get("label") || undefined;
  form.ariaBusy = "true";
  const reply = await call(
    form.dataset.start ?? "",
    template === "paste" ? { label, flowContent: source.value } : { label, template },
  );
  form.ariaBusy = null;
  const problems = reply.problems.map((problem) => ({
    ...problem,
    message: [problem.place, problem.message].filter(Boolean).join(": "),
  }));
  if (!reply.ok) {
    const list = find("[data-problems]");
    render(list, faults(problems));
    list.scrollIntoView({ block: "nearest" });
    return;
  }

  if (problems.length > 0) {
    const items = problems.map(({ message }) => h("li", {}, message));
    const warnings = h("ul.changes", { tabindex: 0, "aria-label": "Warnings" }, items);
    await ask("Some parts are read differently", warnings, ["Open the builder"]);
  }

  location.assign(`${form.dataset.then}${encodeURIComponent(reply.body.name)}/build`);
});
