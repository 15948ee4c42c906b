export const LOG_FOLDER: string = "%LOCALAPPDATA%\\app\\logs";
