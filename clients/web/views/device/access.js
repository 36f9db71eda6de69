// Who may do what, over the network.
import { checkLogin, login, logOut } from "../../link/access.js";
import { poll } from "../../link/poll.js";
import { button, card, hint, live, shownIf } from "../../widgets/dom.js";

const UNPROTECTED =
  "A password does not stop anyone on this network from playing, loading sounds or setting " +
  "parameters by OSC. Nothing is encrypted, the password included.";

function summary() {
  if (login.get()?.password) return "A password guards the panel, saving, recording and files.";
  return (
    "No password is set. Whoever can connect may use this panel, but files, deleting and the " +
    "sound card are for the machine itself. To set one, run “sudo descantctl password” there."
  );
}

export function accessCard() {
  const leave = shownIf(() => login.get()?.password, button("Log out", logOut));
  const element = card("access", "Access", [leave], live("p", summary), hint(UNPROTECTED));
  poll(element, checkLogin);
  return element;
}
