export const LOG_FOLDER: string = "/var/log/app";
