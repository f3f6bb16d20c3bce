import { serveSite } from "./site";

const { url } = await serveSite(process.env.PORT ? Number(process.env.PORT) : undefined);
console.log(`The playground is at ${url} until you press Ctrl-C.`);
