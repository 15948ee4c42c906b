export const plan = { name: "Free", seats: 1 };
