// An app that names no behaviour, and only revives those of files.
import { EnableBillboards } from "babylonjs-billboard-kit";
import { stage } from "./stage.js";

Object.assign(window, { EnableBillboards, stage });
