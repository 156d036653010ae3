// What every page shares. The server has all the rules.
import "./files.js";
import "./leaving.js";
import "./pasting.js";
import { inTurn, send, showFailure } from "./sending.js";
import { fetchAsOwner } from "./session.js";
import "./typing.js";

const on = (type, handle) => document.addEventListener(type, handle);

// Enter that confirms Japanese input must submit nothing. Safari tells of it only by keyCode.
document.addEventListener("keydown", (event) => {
  const isComposing = event.isComposing || event.keyCode === 229;
  if (event.key === "Enter" && isComposing) {
    event.stopPropagation();
    if (event.target.matches("input")) refuseSubmitting(event.target.form);
  }
}, true);

function refuseSubmitting(form) {
  const refuse = (event) => event.preventDefault();
  form?.addEventListener("submit", refuse);
  setTimeout(() => form?.removeEventListener("submit", refuse));
}

// An arrow key changes a list at once, so the page that comes next gives it the focus again.
on("change", ({ target }) => {
  if (!target.matches("[data-submits]")) return;
  target.form.action = `#${target.name}`;
  target.form.requestSubmit();
});
document.querySelector(`[data-submits][name="${CSS.escape(location.hash.slice(1))}"]`)?.focus();

on("click", ({ target }) => target.matches("[data-back]") && history.back());
on("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !event.defaultPrevented && !confirm(question)) event.preventDefault();
});

function close(popup) {
  if (popup.contains(document.activeElement)) popup.querySelector("summary").focus();
  popup.open = false;
}

on("click", ({ target }) => target.matches("[data-closes]") && close(target.closest("details")));
on("keydown", ({ key, isComposing }) => {
  if (key !== "Escape" || isComposing || document.querySelector("dialog[open]")) return;
  document.querySelectorAll(":is(.own-menu, .popup)[open]").forEach(close);
  showFailure();
});
// The person's menu closes as other menus do.
const ownMenu = document.querySelector(".own-menu");
on("click", ({ target }) => ownMenu?.contains(target) || ownMenu?.removeAttribute("open"));

// The language changes on the page as it stands: with what has since been typed into its address,
// or, where a form drew it, by sending that form again.
const languageForm = document.getElementById("language-form");
languageForm.addEventListener("submit", (event) => {
  if (document.querySelector("[data-live]")) languageForm.elements.back.value = location.pathname + location.search;
  const drawing = document.querySelector("form[data-redraws]");
  if (!drawing) return;
  event.preventDefault();
  send(languageForm.action, new FormData(languageForm, event.submitter)).then(() => drawing.submit(), showFailure);
});

// A form that asks for its own page again, of which only the answer is replaced as one types.
for (const form of document.querySelectorAll("[data-live]")) {
  const follow = inTurn(async () => {
    const address = `?${new URLSearchParams(new FormData(form))}`;
    const html = await fetchAsOwner(address).then((response) => response.text(), () => "");
    const page = new DOMParser().parseFromString(html, "text/html");
    // With no answer, the old one must not stand beside the new figures.
    document.getElementById(form.dataset.live).replaceChildren(...(page.getElementById(form.dataset.live)?.children ?? []));
    for (const box of form.querySelectorAll("input")) box.ariaInvalid = page.getElementsByName(box.name)[0]?.ariaInvalid ?? null;
    history.replaceState(null, "", address);
  });
  form.addEventListener("input", (event) => event.isComposing || follow());
  form.addEventListener("compositionend", follow);
}

const bar = document.querySelector("[data-progress]");
async function followProgress() {
  const job = await (await fetchAsOwner(bar.dataset.progress)).json();
  if (job.finished) return location.reload();
  Object.assign(bar, { max: job.total || 1, value: job.done });
  document.getElementById("progress-name").textContent = `${job.done} / ${job.total} ${job.name}`;
  setTimeout(followProgress, 250);
}
if (bar) followProgress();
