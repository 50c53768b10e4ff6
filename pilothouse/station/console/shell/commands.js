// Sends the operator's commands, and shows the answer.

import { post } from "../core/api.js";
import { store } from "../core/store.js";
import { toast, toastFailure } from "./notices.js";

export function refusedInThePast(what) {
  if (store.past)
    toast(`${what} not sent: you are looking at the past. Go back to live first.`, "bad");
  return Boolean(store.past);
}

/** Resolves to whether the boat obeyed. */
export async function send(what, path, body) {
  try {
    await post(path, body);
    toast(`${what}: accepted`);
    return true;
  } catch (error) {
    toastFailure(what, error);
    return false;
  }
}

export const override = async (what, body) =>
  !refusedInThePast(what) && send(what, "override", body);
