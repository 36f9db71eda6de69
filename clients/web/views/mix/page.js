import { html } from "../../widgets/dom.js";
import { setupsCard } from "./setups.js";
import { splitsCard } from "./splits.js";
import { buses, strips } from "./strips.js";

export const mixPage = () => html("div.mixer", {}, setupsCard(), strips(), splitsCard(), buses());
