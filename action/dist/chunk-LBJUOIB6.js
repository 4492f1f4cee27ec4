import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{a as n}from"./chunk-A4OQ5KUL.js";var o=1e5;function p(t,...r){let e=[t?.title,t?.body,...r].filter(s=>typeof s=="string").join(`

`).replaceAll(`\r
`,`
`).trim();if(e.length>o)throw new n(`The request is over the limit of ${o.toLocaleString("en-US")} characters. Shorten it.`);if(e.includes("\0"))throw new n("The request is not text. Give a Markdown or plain text file.");return e}function u(t){return(t.split(`
`).find(i=>/[\p{L}\p{N}]/u.test(i))??"request").trim().split(/\s+/).slice(0,8).join(" ")}export{p as a,u as b};
