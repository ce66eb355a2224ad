// Talking to the server. Addresses are relative, so each carries the page's token.

export async function request(path, message) {
  const options = message ? { method: "POST", body: JSON.stringify(message) } : {};
  const response = await fetch(path, options).catch(() => {
    throw new Error("The editor has stopped. Every edit up to now has been saved.");
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export const ask = async (path, message) => (await request(path, message)).json();

let last = Promise.resolve();

// Runs a task when those before it are done, so that edits are made in the order they were asked.
export function inTurn(task) {
  const result = last.then(task);
  last = result.catch(() => {});
  return result;
}
