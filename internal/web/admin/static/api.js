// Problem is a request that failed. Its status is 0 if the server did not answer.
export class Problem extends Error {
  constructor(status, { code, detail, errors } = {}) {
    super(detail);
    Object.assign(this, { status, code, errors: errors ?? [] });
  }
}

// call makes a request of the API as the signed-in user, in the page's language.
export async function call(method, path, body, headers = {}) {
  const isJSON = body !== undefined && !(body instanceof Blob);
  const response = await fetch(`/api/v1/${path}`, {
    method,
    headers: {
      "X-Telefonista": "console",
      "Accept-Language": document.documentElement.lang,
      "Content-Type": isJSON ? "application/json" : "application/octet-stream",
      ...headers,
    },
    body: isJSON ? JSON.stringify(body) : body,
  }).catch(() => Promise.reject(new Problem(0)));
  if (response.status === 401) location.assign("/sign-in");
  const result = await response.json().catch(() => undefined);
  if (!response.ok) throw new Problem(response.status, result);
  return result;
}

// reasonOf words a problem. The server words its refusals, and the page the rest.
export function reasonOf(problem, form) {
  const words = { ...document.body.dataset, ...form?.dataset };
  if (problem.status === 412) return words.changed;
  if (problem.status === 413) return problem.message;
  if (problem.status !== 422) return words[problem.status] ?? words.failed;
  // The schema's own checks are worded for programmers, in English.
  return problem.message === "validation failed" ? words.invalid : (problem.errors[0]?.message ?? words.invalid);
}

// pinFaults are about the new PIN, though the API blames the old.
const pinFaults = { bad_new_pin: "new" };

// showProblem says why a form was refused, and marks the field to blame.
export function showProblem(form, problem) {
  const [place, name] = problem.errors?.[0]?.location?.split(/[.[]/) ?? [];
  const named = form.elements.namedItem(pinFaults[problem.code] ?? name ?? "");
  const field = named instanceof Element ? named : place === "path" || name === "name" || problem.status === 428 ? form.elements.namedItem("item") : null;
  const fault = Object.assign(document.createElement("p"), { className: "fault", role: "alert", id: `fault-${form.id}`, textContent: reasonOf(problem, form) });
  const label = field?.closest(".fields label, .narrow label");
  (label ?? form).append(fault);
  field?.setAttribute("aria-invalid", "true");
  field?.setAttribute("aria-describedby", fault.id);
}

export function clearProblem(form) {
  form.querySelector(".fault")?.remove();
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
}
