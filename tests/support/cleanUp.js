import { afterEach, jest } from "@jest/globals";
import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";

Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;

afterEach(() => {
    jest.restoreAllMocks();
    for (const engine of [...EngineStore.Instances]) engine.dispose();
});
