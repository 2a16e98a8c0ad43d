// What a bake needs of a WebGPU engine. It brings the whole engine's code, so only an app that has such an engine fetches it.
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.multiRender.js";
