import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);
import{a as f}from"./chunk-ZRYLVROJ.js";function m(t,e){return t.replace(/(^)?\{\{(\w+)\}\}(\n\n)?/gm,(n,i,o,s="")=>{let d=e[o];if(d===void 0)throw new Error(`The prompt needs a value for {{${o}}}.`);return d===""&&i!==void 0?"":`${d}${s}`}).trim()}function c(t,e,r={}){if(!e?.trim())return"";let n=Object.entries(r).map(([o,s])=>` ${o}=${JSON.stringify(s)}`),i=e.replace(new RegExp(`</(?=\\s*${t}\\s*>)`,"gi"),"<\\/");return`<${t}${n.join("")}>
${i.trimEnd()}
</${t}>`}function p(t,e,r,n="file"){if(e===void 0||e.length<=r)return c(n,e,{path:t});let i=f(e,r).replace(/\n[^\n]*$/,"");return c(n,`${i}
[Cut. read_file gives the rest, from line ${i.split(`
`).length+1}.]`,{path:t})}var g=["AGENTS.md","CLAUDE.md",".claude/CLAUDE.md",".github/copilot-instructions.md"],u=16e3;async function $(t,e){let r=[...await t.readAll(g.filter(n=>!e.hidden(n)))];return r.filter(([,n],i)=>r.findIndex(([,o])=>o===n)===i).map(([n,i])=>p(n,i,u,"conventions")).join(`

`)}var l=300;function h(t,e){let r=t.paths().filter(n=>!e.hidden(n));for(let n=4;n>0&&r.length>l;n-=1){let i=new RegExp(`^((?:[^/]+/){${n}}).+`,"s");r=[...new Set(r.map(o=>o.replace(i,"$1\u2026")))]}return c("repository_files",r.slice(0,l).join(`
`))}export{m as a,c as b,p as c,$ as d,h as e};
