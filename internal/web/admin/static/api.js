// call makes a request of the API as the signed-in user, and throws its problem.
export async function call(method, path, body, headers = {}) {
  const isJSON = body !== undefined && !(body instanceof Blob);
  const response = await fetch(`/api/v1/${path}`, {
    method,
    headers: { "X-Telefonista": "console", "Content-Type": isJSON ? "application/json" : "application/octet-stream", ...headers },
    body: isJSON ? JSON.stringify(body) : body,
  });
  if (response.status === 401) location.assign("/sign-in");
  const result = response.status === 204 ? null : await response.json();
  if (!response.ok) {
    const fields = (result.errors ?? []).filter((e) => e.message !== result.detail).map((e) => `${e.location}: ${e.message}`);
    throw new Error([result.detail, ...fields].join("\n"));
  }
  return result;
}

// reporting runs work, and shows in an element why it failed.
export async function reporting(output, work) {
  try {
    await work();
    output.textContent = "";
  } catch (error) {
    output.textContent = error.message;
  }
}
