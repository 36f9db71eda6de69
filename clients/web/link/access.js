// Whether there is a password, and what this browser may do.
import { effect, Signal } from "../synth/signal.js";
import { call } from "./http.js";
import { isOnline } from "./link.js";

/** @typedef {{password: boolean, access: "full" | "limited" | "none"}} Login */

export const login = new Signal(/** @type {Login | null} */ (null));

export const hasFullAccess = () => login.get()?.access !== "limited";

export async function checkLogin() {
  const { error, text } = await call("GET", "/login");
  if (error) return;
  login.set(JSON.parse(text));
  // The daemon then serves the page to log in on.
  if (login.get()?.access === "none") location.reload();
}

export async function logOut() {
  await call("POST", "/logout");
  await checkLogin();
}

effect(() => isOnline.get() && checkLogin());
