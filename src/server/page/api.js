// Requests to the server, and the token that they carry.

const tokenKey = "rondo-token";
const silence = "Rondo does not answer. Check that it is still running.";

/** The server has said no, or with a status of 0, has not answered. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * What the server offers. It is filled in once the token has been accepted.
 * @type {ServerInfo}
 */
export const server = { planner: null, roads: false, geocoder: false, tiles: null };

/** @param {string} token */
export const keepToken = (token) => localStorage.setItem(tokenKey, token);
export const hasToken = () => Boolean(localStorage.getItem(tokenKey));

/**
 * @param {string} method
 * @param {string} path
 * @param {FormData | object} [body]
 */
export async function send(method, path, body, token = localStorage.getItem(tokenKey) || "") {
  const headers = { Authorization: `Bearer ${token.replace(/[^!-~]/g, "")}` };
  const response = await fetch(`v1/${path}`, { method, headers, body: body instanceof FormData ? body : JSON.stringify(body) })
    .catch(() => Promise.reject(new Refusal(0, silence)));
  if (response.ok) return response;
  // An answer that is not Rondo's own comes from a proxy in front of it.
  const { message } = await response.json().catch(() => Promise.reject(new Refusal(0, silence)));
  throw new Refusal(response.status, message);
}

/**
 * @param {string} method
 * @param {string} path
 * @param {FormData | object} [body]
 */
export const ask = async (method, path, body) => (await send(method, path, body)).json();

/**
 * @param {File} file
 * @param {Flags} flags
 */
export function formOf(file, flags) {
  const form = new FormData();
  for (const [name, value] of flags) form.append(name, value);
  form.append("problem", file);
  return form;
}

/** Takes the token or a ticket for it out of the page's address, and asks the server what it offers. */
export async function signIn() {
  const [, kind, secret] = location.hash.match(/^#(token|ticket)=(.+)$/) || [];
  if (kind) history.replaceState(null, "", location.pathname + location.search);
  // A link that has been used or is stale leaves the token that is known already.
  const answer = kind && await send("POST", "token", undefined, decodeURIComponent(secret)).catch(() => null);
  if (answer) keepToken((await answer.json()).token);
  Object.assign(server, await ask("GET", "server"));
}

/** Loading the page anew leaves nothing of the firm in it. */
export async function signOut() {
  await send("DELETE", "sessions").catch(() => {});
  localStorage.removeItem(tokenKey);
  location.reload();
}

/**
 * A link cannot carry the token, so the file is fetched first.
 * @param {string} path
 * @param {string} name
 */
export async function download(path, name) {
  const href = URL.createObjectURL(await (await send("GET", path)).blob());
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
