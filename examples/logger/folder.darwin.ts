export const LOG_FOLDER: string = "~/Library/Logs/app";
