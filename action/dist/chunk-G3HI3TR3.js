import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{j as s}from"./chunk-OLVFJW6Y.js";import{a}from"./chunk-LOPOA7CJ.js";import{b as o,d as t}from"./chunk-HP6SA6LB.js";import{p as i}from"./chunk-H263OBWR.js";async function h(e,p){let r=await i.open(e.repo,p),n=await a(r,e);return{shared:[o("scope",s(e.scope)),await t(r,e.scope),n.critical].filter(Boolean).join(`

`),learnings:n}}export{h as a};
