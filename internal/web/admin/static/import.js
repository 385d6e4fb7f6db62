import { call, clearProblem, showProblem } from "./api.js";

const form = document.querySelector("#import");
const preview = form.querySelector("#preview");
const labels = new Map([...document.querySelector("#columns").options].map((option) => [option.value, option.text]));

async function send(path, then) {
  clearProblem(form);
  form.ariaBusy = "true";
  await call("POST", path, form.file.files[0]).then(then, (problem) => showProblem(form, problem));
  form.ariaBusy = null;
}

function show(result) {
  const { added, empty } = preview.dataset;
  for (const count of preview.querySelectorAll("[data-count]")) count.textContent = result[count.dataset.count];
  preview.querySelector("#notes").textContent = (result.notes ?? []).join("\n");
  preview.querySelector("#unlisted").hidden = !result.unlisted;
  const table = preview.querySelector("tbody");
  table.replaceChildren();
  for (const change of result.changes ?? []) {
    const lines = (change.columns ?? []).map((c) => `${labels.get(c.column) ?? c.column}: ${change.added ? "" : `${c.old || empty} → `}${c.new || empty}`);
    const row = table.insertRow();
    for (const text of [change.number + (change.added ? ` (${added})` : ""), change.name, lines.join("\n")]) row.insertCell().textContent = text;
  }
  preview.hidden = false;
}

// The same file can be chosen again once it is mended.
form.file.addEventListener("click", () => {
  form.reset();
  choose();
});
form.file.addEventListener("change", choose);

function choose() {
  const [file] = form.file.files;
  preview.hidden = true;
  form.querySelector("#chosen").textContent = file?.name ?? "";
  if (file) send("import?dry_run=true", (result) => form.file.files[0] === file && show(result));
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!form.ariaBusy) send("import", () => location.assign("/board"));
});
