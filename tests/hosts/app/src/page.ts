import { charge } from "./pay.ts";

try {
  document.body.textContent = charge({ total: 95 }, 10, { limit: 100 });
} catch (error) {
  document.body.textContent = String(error);
}
