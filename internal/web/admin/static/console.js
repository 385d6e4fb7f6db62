import { call, clearProblem, showProblem } from "./api.js";
import { showSchedules } from "./pickers.js";
import { edited, keepLive, refresh } from "./refresh.js";

// saving sends one change after another, each with the version that the one before left.
let saving = Promise.resolve();

document.addEventListener("input", ({ target }) => target.form && edited.add(target.form));
document.addEventListener("change", ({ target }) => target.role === "switch" && target.form?.requestSubmit());

// A form with data-api="PUT ./dnd" sends its fields there as JSON. "./" stands
// for the data-base around it, and ":item" for the field of that name.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.api) return;
  event.preventDefault();
  if ("confirm" in form.dataset && !confirm(`${form.querySelector("button").textContent}?\n\n${form.dataset.confirm}`)) return;
  if (form.ariaBusy && event.submitter) return; // a double click
  const [fields, api] = [fieldsOf(form), form.dataset.api];
  form.ariaBusy = "true";
  saving = saving.then(() => save(form, api, fields)).finally(() => (form.ariaBusy = null));
});

async function save(form, api, fields) {
  const { item, ...body } = fields;
  const withItem = (text) => text.replace(":item", encodeURIComponent(String(item).trim()));
  const [method, path] = withItem(api.replace("./", form.closest("[data-base]")?.dataset.base)).split(" ");
  const version = form.closest("[data-version]")?.dataset.version;
  const { done, then } = form.dataset;
  clearProblem(form);
  announce(null);
  try {
    const result = await call(method, path, method === "DELETE" ? undefined : body, version ? { "If-Match": version } : {});
    if (then) return location.assign(withItem(then));
    if (result?.secret) showSecret(result.secret);
    if (path.endsWith("/action-urls")) showActionURLs(result?.makes ?? []);
  } catch (problem) {
    // A switch shows what is stored. What was typed stays.
    for (const toggle of form.querySelectorAll("[role=switch]")) toggle.checked = toggle.defaultChecked;
    if (!form.querySelector("select, input:not([type=checkbox])")) edited.delete(form);
    if (problem.status === 412) await refresh("main");
    return showProblem(form, problem);
  }
  if (JSON.stringify(fieldsOf(form)) === JSON.stringify(fields)) edited.delete(form);
  await refresh("main");
  announce(done ?? savedText);
}

// A form with data-changes sends only the fields that were changed, and the empty ones among them.
function fieldsOf(form) {
  const fields = {};
  for (const input of form.querySelectorAll("[name]")) {
    const { name, value, dataset } = input;
    if ("changes" in form.dataset) {
      if (value !== (input.defaultValue ?? input.querySelector("[selected]")?.value ?? "")) fields[name] = value;
    } else if ("joined" in dataset) fields[name] = (fields[name] ?? "") + (input.checked ? value : "");
    else if (input.type === "checkbox") fields[name] = input.checked;
    else if (value === "" && !("sentEmpty" in dataset)) continue;
    else if (input.type === "number" || "number" in dataset) fields[name] = Number(value);
    else fields[name] = "list" in dataset ? entriesOf(value) : value;
  }
  return fields;
}

// A space may be part of a number, so an entry ends at a comma, a semicolon or its *.
function entriesOf(text) {
  return text.split(/[,;]|(?<=\*)/).map((entry) => entry.trim()).filter(Boolean);
}

function showSecret(secret) {
  document.querySelector("#secret code").textContent = secret;
  document.querySelector("#secret").hidden = false;
}

function showActionURLs(makes) {
  const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  document.querySelector("#action-urls div").replaceChildren(
    ...makes.map(({ make, urls }) => {
      const section = element("details");
      section.append(element("summary", make), ...urls.flatMap(({ setting, url }) => [element("span", setting), element("code", url)]));
      return section;
    }),
  );
  document.querySelector("#action-urls").hidden = !makes.length;
}

const saved = document.querySelector("#saved");
const savedText = saved.textContent;
let fading;

function announce(text) {
  Object.assign(saved, { textContent: text, hidden: !text });
  clearTimeout(fading);
  fading = setTimeout(() => (saved.hidden = true), 4000);
}

showSchedules(document);
if (document.querySelector("#live")) keepLive("#live");
document.querySelector("#print")?.addEventListener("click", () => print());
document.querySelector("#menu")?.addEventListener("click", ({ target }) => (target.ariaExpanded = String(target.ariaExpanded !== "true")));
