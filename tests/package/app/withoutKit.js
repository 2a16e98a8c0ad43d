import { draw } from "./core.js";

window.result = draw(() => {});
