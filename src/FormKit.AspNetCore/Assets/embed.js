// Puts a form into another site's page, in a frame after this script's tag. The tag's data-flow names the flow.
(() => {
  const tag = document.currentScript;
  if (!(tag instanceof HTMLScriptElement) || !tag.dataset.flow) {
    throw new Error('FormKit: load embed.js with a plain script tag that names a flow, as in data-flow="repair".');
  }

  const url = new URL(`forms/${encodeURIComponent(tag.dataset.flow)}`, tag.src);
  url.search = tag.dataset.variables ?? "";
  url.searchParams.set("fk-mode", "Frame");
  for (const name of ["variant", "lang"]) {
    const value = tag.dataset[name];
    if (value) url.searchParams.set(name, value);
  }

  const frame = Object.assign(document.createElement("iframe"), { src: url.href, title: tag.dataset.flow });
  frame.className = "formkit-embed";
  Object.assign(frame.style, { display: "block", width: "100%", height: "24rem", border: "0" });

  addEventListener("message", (event) => {
    const message = event.data?.formkit;
    if (!message || event.source !== frame.contentWindow || event.origin !== url.origin) return;
    if (message.height) frame.style.height = `${Number(message.height)}px`;
    if (message.title) frame.title = message.title;
    if (!message.sent) return;

    // A listener that calls preventDefault() keeps the visitor on this page.
    const next = message.redirect ? new URL(message.redirect, url) : null;
    const detail = { ...message.sent, redirect: next?.href ?? null };
    const goesOn = frame.dispatchEvent(new CustomEvent("formkit:submitted", { bubbles: true, cancelable: true, detail }));
    if (goesOn && next && /^https?:$/.test(next.protocol)) location.assign(next);
  });

  // Nothing in a document's head is shown.
  if (!document.head.contains(tag)) tag.after(frame);
  else if (document.body) document.body.append(frame);
  else addEventListener("DOMContentLoaded", () => document.body.append(frame));
})();
