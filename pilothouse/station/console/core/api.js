// Requests to the station.

import { emit } from "./store.js";
import { token } from "./token.js";

/** `status` is 0 if no answer came, in which case the boat may or may not have the request. */
export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export async function request(method, path, { body, binary, seconds = 10, ...options } = {}) {
  const headers = {};
  // A header can carry only printable ASCII, and so can a right token.
  if (/^[!-~]+$/.test(token() ?? "")) headers.Authorization = `Bearer ${token()}`;
  if (body) headers["Content-Type"] = "application/json";
  let response, answer;
  try {
    response = await fetch(`/api/${path}`, {
      method,
      headers,
      body: body && JSON.stringify(body),
      // A hung request would hold one of the browser's six connections, which the e-stop needs.
      signal: AbortSignal.timeout(seconds * 1000),
      cache: "no-store",
      ...options,
    });
    if (binary && response.ok) return { blob: await response.blob(), headers: response.headers };
    answer = await (response.ok ? response.json() : response.json().catch(() => ({})));
  } catch {
    throw new ApiError(0, "the station did not answer");
  }
  if (response.status === 401) {
    emit("token wanted", token() ? "That token is wrong." : "This station needs its token.");
    throw new ApiError(401, "the token is missing or wrong");
  }
  if (!response.ok)
    throw new ApiError(response.status, answer.detail ?? `error ${response.status}`);
  return answer;
}

export const get = (path, options) => request("GET", path, options);
export const post = (path, body, options) => request("POST", path, { body, ...options });
export const treePath = (task) => `files/trees/${encodeURIComponent(task)}`;

/** Runs `work` one at a time. Calls made meanwhile become a single further run. */
export function oneAtATime(work) {
  let [busy, wanted] = [false, false];
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        await work();
      }
    } finally {
      busy = false;
    }
  };
}
