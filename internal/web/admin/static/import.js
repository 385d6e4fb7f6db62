import { call, reporting } from "./api.js";

const form = document.querySelector("#import");
const preview = form.querySelector("#preview");
const output = form.querySelector("output");

form.file.addEventListener("change", () => {
  preview.hidden = true;
  reporting(output, async () => {
    const result = await call("POST", "import?dry_run=true", form.file.files[0]);
    for (const count of preview.querySelectorAll("[data-count]")) count.textContent = result[count.dataset.count];
    preview.querySelector(".hint").textContent = (result.notes ?? []).join("\n");
    const table = preview.querySelector("tbody");
    table.replaceChildren();
    for (const cells of result.sample ?? []) {
      const row = table.insertRow();
      for (const cell of cells) row.insertCell().textContent = cell;
    }
    preview.hidden = false;
  });
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  reporting(output, async () => {
    await call("POST", "import", form.file.files[0]);
    location.assign("/board");
  });
});
