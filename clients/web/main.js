import { connect, isOnline } from "./link/link.js";
import { effect } from "./synth/signal.js";
import { loadTable } from "./synth/table.js";
import { browsePage } from "./views/browse/page.js";
import { devicePage } from "./views/device/page.js";
import { editPage } from "./views/edit/page.js";
import { sourceRail } from "./views/edit/sources.js";
import { filesPage } from "./views/files/page.js";
import { header } from "./views/frame/header.js";
import { notices } from "./views/frame/notices.js";
import { pagesWithNavigation } from "./views/frame/pages.js";
import { inspector } from "./views/inspector/inspector.js";
import { instrument } from "./views/keys/instrument.js";
import { mixPage } from "./views/mix/page.js";
import { playPage } from "./views/play/page.js";
import { html } from "./widgets/dom.js";

await loadTable();
const { navigation, main } = pagesWithNavigation({
  play: playPage(),
  browse: browsePage(),
  mix: mixPage(),
  edit: editPage(),
  device: devicePage(),
  files: filesPage(),
});
const footer = html("footer", {}, sourceRail(), instrument());
document.body.replaceChildren(navigation, header(), main, footer, inspector(), notices());
effect(() => document.body.classList.toggle("offline", !isOnline.get()));
connect();
