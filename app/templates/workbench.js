// Forms are sent without leaving the page, and parts of the page follow the project's state.
// All markup comes from the server's templates, which escape users' text.
(() => {
  "use strict";
  const { here, gone } = document.body.dataset;
  const byId = (id) => document.getElementById(id), notice = byId("notice");
  const latest = new WeakMap();

  async function ask(address, target, body) {
    const turn = {}, headers = { "X-Part": "1", "Content-Type": "application/json" };
    latest.set(target, turn);
    target.setAttribute("aria-busy", "true");
    try {
      const answer = await fetch(address, body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers });
      const next = answer.headers.get("X-Go"), file = answer.headers.get("X-Save");
      if (next) return next === "reload" ? location.reload() : location.assign(next);
      if (file) return save(await answer.blob(), file);
      const markup = await answer.text();
      if (latest.get(target) === turn) show(target, markup);
    } catch {
      if (target !== notice) target.replaceChildren();
      notice.textContent = gone;
    } finally {
      if (latest.get(target) === turn) target.removeAttribute("aria-busy");
    }
  }

  function show(target, markup) {
    const focused = target.contains(document.activeElement) && document.activeElement;
    target.innerHTML = markup;
    if (focused) (byId(focused.id) ?? target.querySelector(".list button"))?.focus({ preventScroll: true });
  }

  function save(blob, name) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  const contentOf = (file) => new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve({ name: file.name, content: reader.result?.replace(/^.*?(,|$)/, "") });
    reader.readAsDataURL(file);
  });

  async function valuesOf(form, button) {
    const values = {};
    for (const field of form.elements) {
      if (!field.name || (field.tagName === "BUTTON" && field !== button)) continue;
      if (field.type === "file") values[field.name] = await Promise.all([...field.files].map(contentOf));
      else if ("many" in field.dataset) (values[field.name] ??= []).push(...(field.checked ? [field.value] : []));
      else values[field.name] = field.type === "checkbox" ? field.checked : field.value;
    }
    return values;
  }

  // `data-post` and `data-into` may each list several, which are asked in turn.
  async function send(form, button) {
    const { post, into = "notice" } = { ...form.dataset, ...button?.dataset }, turn = {};
    const targets = into.split(" ").map(byId), values = await valuesOf(form, button);
    notice.replaceChildren();
    latest.set(targets[0].parentNode, turn);
    for (const target of targets) {
      latest.delete(target);
      target.setAttribute("aria-busy", "true");
    }
    for (const [place, address] of post.split(" ").entries()) {
      if (place === 0 || latest.get(targets[0].parentNode) === turn) await ask(address, targets[place], values);
    }
    if ("starts" in form.dataset) scrollTo(0, 0);
    follow();
  }

  addEventListener("submit", (event) => {
    if (!event.target.dataset.post) return;
    event.preventDefault();
    send(event.target, event.submitter);
  });

  addEventListener("change", ({ target }) => {
    if (target.id === "audit") byId("query").value = target.value;
    if (target.id === "case") {
      byId("loads").hidden = !target.value;
      for (const field of byId("loads").querySelectorAll("input")) field.value = target.selectedOptions[0].dataset[field.name] ?? "";
    }
    if (target.form && "onChange" in target.form.dataset) target.form.requestSubmit();
  });

  addEventListener("click", (event) => {
    if (!event.target.matches("[data-latest]")) return;
    const address = new URL(location);
    address.searchParams.delete("run");
    event.target.href = address;
  });
  notice.onclick = () => notice.replaceChildren();

  let state = JSON.parse(document.body.dataset.state);
  const parts = [...document.querySelectorAll("[data-part]")];
  async function follow() {
    if (!parts.length || document.hidden) return;
    try {
      const before = state;
      state = await (await fetch(`${here}state`)).json();
      if (notice.textContent === gone) notice.replaceChildren();
      for (const part of parts) {
        if (part.dataset.follows.split(" ").some((name) => state[name] !== before[name])) ask(part.dataset.part, part);
      }
    } catch {
      notice.textContent = gone;
    }
  }

  for (const part of parts) ask(part.dataset.part, part);
  for (const form of document.querySelectorAll("[data-at-once]")) send(form);
  setInterval(follow, 1000);
})();
