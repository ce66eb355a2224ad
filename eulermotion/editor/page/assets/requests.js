// Talking to the server. Addresses are relative, so each carries the page's token.

import { showSaving } from "./view.js";

export async function request(path, message) {
  const options = message ? { method: "POST", body: JSON.stringify(message), keepalive: document.hidden } : {};
  const response = await fetch(path, options).catch(() => {
    showSaving({ trouble: "The editor has stopped" });
    throw new Error("The editor has stopped, and takes no more edits. Its terminal says what it wrote.");
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export async function ask(path, message) {
  const answer = await (await request(path, message)).json();
  if ("saved" in answer) showSaving(answer);
  return answer;
}

let last = Promise.resolve();

// Runs a task when those before it are done, so that edits are made in the order they were asked.
/** @returns {Promise<any>} */
export function inTurn(task) {
  const result = last.then(task);
  last = result.catch(() => {});
  return result;
}
