import { call, reporting } from "./api.js";

// A form with data-api="PUT ./dnd" sends its fields there as JSON. "./" stands
// for the data-base around it, and ":item" for the field of that name.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.api) return;
  event.preventDefault();
  if ("confirm" in form.dataset && !confirm(`${form.querySelector("button").textContent}?\n\n${form.dataset.confirm}`)) return;
  reporting(form.querySelector("output"), async () => {
    const { base, version } = form.closest("[data-base]")?.dataset ?? {};
    const { item, ...body } = fieldsOf(form);
    const [method, path] = form.dataset.api.replace("./", base).replace(":item", item).split(" ");
    await call(method, path, method === "DELETE" ? undefined : body, version ? { "If-Match": version } : {});
    if (form.dataset.then) return location.assign(form.dataset.then);
    await refresh("main");
    announceSaved();
  });
});

function fieldsOf(form) {
  const fields = {};
  for (const input of form.querySelectorAll("input[name]")) {
    if (input.type === "checkbox") fields[input.name] = input.checked;
    else if (input.value === "" && !("whole" in form.dataset)) continue;
    else if (input.type === "number") fields[input.name] = input.valueAsNumber;
    else if ("list" in input.dataset) fields[input.name] = entriesOf(input.value);
    else fields[input.name] = input.value;
  }
  return fields;
}

// A space may be part of a number, so an entry ends at a comma, a semicolon or its *.
function entriesOf(text) {
  return text.split(/[,;]|(?<=\*)/).map((entry) => entry.trim()).filter(Boolean);
}

// refresh replaces a part of the page by what the server renders now.
async function refresh(selector) {
  const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
  const part = page.querySelector(selector);
  if (part) document.querySelector(selector).replaceWith(part);
}

function announceSaved() {
  const saved = document.querySelector("#saved");
  saved.hidden = false;
  setTimeout(() => (saved.hidden = true), 2000);
}

// A burst of events costs one refresh after another, and not one each.
if (document.querySelector("#live")) {
  let stale = false;
  const events = new EventSource("/api/v1/events");
  for (const name of ["open", "record", "calls"]) events.addEventListener(name, () => (stale = true));
  addEventListener("pagehide", () => events.close());
  (async function keepLive() {
    if (stale) {
      stale = false;
      await refresh("#live").catch(() => (stale = true));
    }
    setTimeout(keepLive, 250);
  })();
}

document.querySelector("#print")?.addEventListener("click", () => print());
