export const features: string[] = ["notes"];
