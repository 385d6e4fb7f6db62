import { call, reasonOf } from "./api.js";
import { listen, stopListening } from "./earpiece.js";

const rack = document.querySelector(".phones");
const fault = document.querySelector("#fault");
const sound = document.querySelector("#sound");
const phones = new Map();
// atEar is the phone that was last used.
let atEar;

function liftToEar(phone) {
  delete atEar?.element.dataset.heard;
  atEar = phone;
  if (sound.checked) phone && listen(phone.account, () => (phone.element.dataset.heard = ""));
  else stopListening();
}

sound.addEventListener("change", () => liftToEar(atEar));

class Phone {
  // dialled is what has been keyed since the last call or change of display.
  dialled = "";
  state = "idle";
  // work keeps key presses in their order.
  work = Promise.resolve();

  constructor(account) {
    this.account = account;
    this.element = document.querySelector("template").content.firstElementChild.cloneNode(true);
    this.element.id = `phone-${account}`;
    this.part("h2").textContent = account === "trunk" ? rack.dataset.trunk : account;
    for (const key of "123456789*0#") {
      const button = Object.assign(document.createElement("button"), { textContent: key, value: key });
      button.addEventListener("click", () => this.press(key));
      this.part(".keys").append(button);
    }
    for (const button of this.element.querySelectorAll("[data-action]")) {
      button.addEventListener("click", () => this.act(button.dataset.action));
    }
    rack.append(this.element);
  }

  part(selector) {
    return this.element.querySelector(selector);
  }

  send(action, keys) {
    this.work = this.work
      .then(() => call("POST", `lab/phones/${this.account}`, { action, keys }))
      .then(() => "", reasonOf)
      .then((reason) => (fault.textContent = reason));
  }

  press(key) {
    if (atEar !== this) liftToEar(this);
    this.part(".digits").textContent = this.dialled += key;
    if (this.state !== "idle") this.send("keys", key);
  }

  act(action) {
    if (atEar !== this) liftToEar(this);
    if (action === "dial" ? this.dialled : this.state !== "idle") this.send(action, this.dialled);
    this.dialled = "";
  }

  show(face) {
    if (face.state !== "idle" && face.name !== this.part(".text").textContent) this.dialled = "";
    this.element.dataset.state = this.state = face.state;
    this.part(".text").textContent = face.name;
    this.part(".digits").textContent = this.dialled || face.number;
    this.part(".state").textContent = rack.dataset[face.state] + (face.hears.length ? `, ${rack.dataset.hears} ${face.hears.join(" ")}` : "");
  }
}

(async function poll() {
  try {
    for (const face of await call("GET", "lab/phones")) {
      if (!phones.has(face.account)) phones.set(face.account, new Phone(face.account));
      phones.get(face.account).show(face);
    }
    document.querySelector("#lost").hidden = true;
  } catch {
    document.querySelector("#lost").hidden = false;
  }
  setTimeout(poll, 250);
})();
