// Makes three requests with ky, and prints the status of every try.
import ky from "ky";

const statuses = [];
const api = ky.create({
  headers: { Authorization: `Bearer ${process.env.TOKEN}` },
  // One retry, and no delay of ky's own: only our headers can make it wait.
  retry: { limit: 1, delay: () => 0 },
  hooks: { afterResponse: [(request, options, response) => void statuses.push(response.status)] },
});
for (let i = 0; i < 3; i++) await api.get(process.env.URL);
console.log(statuses.join(" "));
