export const plan = { name: "Enterprise", seats: 500 };
