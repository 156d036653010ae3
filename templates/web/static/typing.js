// A form with `data-watched` is sent without leaving its page, and its typing is kept until it is
// saved: in the browser for when the app has ended, and beside the catalogue for any other browser.
import { element, inTurn, send, showFailure, words } from "./sending.js";
import { isSignedInPage } from "./session.js";

const SLOW_MS = 4000;
const PREFIX = `cablespec-typing-${words.catalogue}-`;
// The fields that tell two drafts of one form apart.
const NAMING = ["revise", "number", "part", "part_number", "code", "name", "customer"];
const watched = () => document.querySelector("[data-watched]");
const address = new URL(location.href);
const resumedId = address.searchParams.get("typing");
address.searchParams.delete("typing");
const pageAddress = () => watched()?.dataset.watched || address.pathname + address.search;

const id = resumedId ?? crypto.randomUUID();
let latest = null;
let isSending = false;
let isSaved = false;
let isHandedOver = false;

// Storage may be full or switched off, and then the server's copy must do.
function inBrowser(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

const keepInBrowser = (typing) => inBrowser((storage) => storage.setItem(PREFIX + typing.id, JSON.stringify(typing)));
const keptInBrowser = (key) => inBrowser((storage) => JSON.parse(storage.getItem(key)));

// An office's browser may be shared, so it holds only what the server has not got.
async function keepOnServer(typing) {
  await send("/typing", JSON.stringify(typing), { isQuiet: true, headers: { "Content-Type": "application/json" } });
  const key = PREFIX + typing.id;
  if (isSignedInPage && JSON.stringify(keptInBrowser(key)) === JSON.stringify(typing)) localStorage.removeItem(key);
}

const sendLatest = inTurn(() => keepOnServer(latest).catch(() => {}));

const fieldsOf = (form) => [...new FormData(form)].filter(([name, value]) => name !== "once" && typeof value === "string");

function titleOf(fields) {
  const page = document.title.replace(/ · cablespec$/, "");
  const names = fields.filter(([name, text]) => NAMING.includes(name) && !page.includes(text.trim()));
  return [page, ...new Set(names.map(([, text]) => text))].join(" · ");
}

export function keepTyping() {
  const form = watched();
  const fields = fieldsOf(form);
  const title = titleOf(fields);
  form.dataset.changed = "";
  latest = { id, at_ms: Date.now(), page: pageAddress(), resume: form.dataset.resume ?? pageAddress(), title, fields };
  keepInBrowser(latest);
  sendLatest();
}

async function forget(typingId) {
  const forgotten = { id: typingId, at_ms: Date.now() + 1, fields: [] };
  keepInBrowser(forgotten);
  await keepOnServer(forgotten).catch(() => {});
}

// Of two copies the later holds. The server is given what it missed while it was down.
async function allTyping() {
  const found = new Map((await send("/typing", null, { isQuiet: true }).catch(() => [])).map((typing) => [typing.id, typing]));
  for (const key of inBrowser(Object.keys)?.filter((it) => it.startsWith(PREFIX)) ?? []) {
    const own = keptInBrowser(key);
    if (!own?.fields) continue;
    if (own.at_ms > (found.get(own.id)?.at_ms ?? 0)) {
      found.set(own.id, own);
      await keepOnServer(own).catch(() => {});
    } else if (isSignedInPage) localStorage.removeItem(key);
    if (!found.get(own.id).fields.length) localStorage.removeItem(key);
  }
  return [...found.values()].filter((typing) => typing.fields.length).sort((a, b) => b.at_ms - a.at_ms);
}

function offer(typing) {
  const when = new Date(typing.at_ms).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
  const resume = new URL(typing.resume, location.origin);
  resume.searchParams.set("typing", typing.id);
  const discard = () => forget(typing.id).then(() => notice.remove());
  const notice = element(
    "p",
    { className: "notice warning offer", role: "status" },
    element("span", {}, `${words.unsaved} `, element("b", {}, typing.title), ` (${when})`),
    element("button", { type: "button", onclick: () => location.assign(resume) }, words.take),
    element("button", { type: "button", onclick: discard }, words.discard),
  );
  return notice;
}

// Hidden fields too: old values must stay with the base that they were typed over.
function refill(form, fields) {
  const texts = new Map();
  for (const [name, text] of fields) texts.set(name, [...(texts.get(name) ?? []), text]);
  const inputs = () => [...form.querySelectorAll("input:not([type=file]), select, textarea")];
  for (const [name, own] of texts) {
    // A list, such as that of part numbers, may have grown longer than the page starts with.
    const places = inputs().filter((field) => field.name === name && field.type === "text");
    const last = places.at(-1)?.closest("label");
    for (let count = places.length; last && count < own.length; count++) last.after(last.cloneNode(true));
  }
  for (const field of inputs()) {
    const own = texts.get(field.name) ?? [];
    const before = field.value;
    if (field.matches("[type=checkbox], [type=radio]")) field.checked = own.includes(field.value);
    else if (own.length) field.value = own.shift();
    if (field.value !== before) field.closest("details")?.setAttribute("open", "");
  }
  form.dispatchEvent(new Event("change", { bubbles: true }));
}

async function offerUnsaved() {
  const form = watched();
  const everything = await allTyping();
  const resumed = everything.find((typing) => typing.id === resumedId);
  if (form && resumed && !form.dataset.resume) {
    refill(form, resumed.fields);
    keepTyping();
  }
  const offered = everything.filter((typing) => typing.id !== id && (!form || typing.page === pageAddress()));
  const notices = offered.map(offer);
  // Many would push the page itself out of sight.
  const folded = () => element("details", { className: "notice warning" }, element("summary", {}, `${words.unsaved} ${notices.length}`), ...notices);
  (document.querySelector("[data-offers]") ?? document.querySelector("main")).prepend(...(notices.length > 3 ? [folded()] : notices));
  document.body.dataset.offered = offered.length;
}

function watch() {
  const form = watched();
  // Or Back would refill old values beside a fresh base.
  form.autocomplete = "off";
  if ("changed" in form.dataset) keepTyping();
}

function showInPlace(page) {
  const files = [...watched().querySelectorAll("[type=file]")];
  // A preview saves nothing.
  const isStillUnsaved = watched().matches(".issuing[data-changed]");
  document.querySelector("main").replaceWith(page.querySelector("main"));
  if (isStillUnsaved) watched().dataset.changed = "";
  for (const old of files) if (watched().elements[old.name]) watched().elements[old.name].files = old.files;
  watch();
  scrollTo(0, 0);
  // The button that was pressed has gone, and the focus with it.
  const main = document.querySelector("main");
  const due = main.querySelector("[autofocus]");
  due ? due.focus() : Object.assign(main, { tabIndex: -1 }).focus({ preventScroll: true });
  document.dispatchEvent(new Event("page-replaced"));
  history.replaceState(null, "", pageAddress());
}

// Another tab's draft of just this document has nothing left to do.
async function forgetAlike(fields) {
  const asked = (own) => JSON.stringify(own.filter(([name, text]) => text && !["shown", "accept", "opened_on"].includes(name)));
  for (const typing of await allTyping()) if (asked(typing.fields) === asked(fields)) await forget(typing.id);
}

async function goOn(next) {
  if (latest) await forget(id);
  if (watched().matches(".issuing")) await forgetAlike(fieldsOf(watched()));
  isSaved = true;
  const step = element("form", { method: "post", action: "/typing/saved", hidden: true }, element("input", { name: "next", value: next }));
  document.body.append(step);
  step.submit();
}

async function save(form, button) {
  const [body, focused] = [new FormData(form, button), document.activeElement];
  // A tool's file has done its work, and is no part of what is saved.
  for (const field of form.querySelectorAll("[type=file][name^='tool.']")) body.delete(field.name);
  showFailure();
  document.querySelector("main .notice[role=alert]")?.remove();
  isSending = form.inert = true;
  const waiting = element("p", { className: "notice warning over", role: "status" }, words.waiting);
  const slow = setTimeout(() => document.body.append(waiting), SLOW_MS);
  try {
    const answer = await send(button?.getAttribute("formaction") ?? form.getAttribute("action"), body);
    if (answer.next) return await goOn(answer.next);
    showInPlace(answer.page);
  } catch (error) {
    showFailure(error);
  } finally {
    clearTimeout(slow);
    waiting.remove();
  }
  isSending = form.inert = false;
  if (focused.isConnected) focused.focus();
}

if (watched()) {
  watch();
  if (resumedId) history.replaceState(null, "", pageAddress());
  document.addEventListener("input", ({ target }) => {
    if (watched().contains(target) && !target.name.startsWith("tool.")) keepTyping();
  });
  // On the window, to come after whatever may refuse it.
  addEventListener("submit", (event) => {
    if (event.target !== watched() || event.defaultPrevented) return;
    event.preventDefault();
    if (!isSending) save(event.target, event.submitter);
  });
  addEventListener("beforeunload", (event) => "changed" in watched().dataset && !isSaved && !isHandedOver && event.preventDefault());
  // Its typing waits for its owner's next sign-in.
  addEventListener("handing-over", () => (isHandedOver = !latest || Boolean(inBrowser(Boolean))));
  addEventListener("pageshow", (event) => event.persisted && isSaved && location.reload());
}
if (watched() || (location.pathname === "/" && "types" in words)) offerUnsaved();
