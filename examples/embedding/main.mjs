// In this folder: npx sorrel build search.sor && node main.mjs
import { load } from "./dist/search.mjs";

const { Index } = await load({ imports: { log: console.log } });

const index = Index.create();
index.add({ title: "Soup", text: "sorrel potato butter and more sorrel" });
index.add({ title: "Salad", text: "sorrel lettuce lemon" });
index.add({ title: "Mash", text: "potato butter salt" });

const word = (word) => ({ tag: "Word", word });
const query = { tag: "All", parts: [word("sorrel"), { tag: "Any", parts: [word("potato"), word("lemon")] }] };
for (const { title, score } of index.search(query, (title) => (title === "Salad" ? 2 : 1))) {
  console.log(`${title}: ${score}`);
}

try {
  index.search({ tag: "Any", parts: [word(7)] }, () => 1);
} catch (error) {
  console.log(String(error));
}

index.free();
