// What to tell a user when Babylon has handed over too little of a saved file.

export const MISSING_DATA =
    "its data is missing: it was saved with a node that is not here. Call EnableBillboards before loading, so that the kit sees the whole file.";

export const UNKNOWN_FOLDER =
    "If it lies beside the saved file, call EnableBillboards before loading that, so that the kit learns the folder.";
